;; Each operand goes into a slot of the waiting call, which is taken to be done once it is full.
(define-syntax keeping-the-first-value
  (syntax-rules ()
    ((_ operand)
     (let* ((full #f) (slot #f) (value operand))
       (unless full
         (set! full #t)
         (set! slot value))
       slot))))
