; Each call makes a new variable for its parameter, which its closure may assign.
; rules: set.captured set.fresh-cell
; tags: scheme-set
(let ((open (lambda (balance) (lambda (change) (set! balance (+ balance change)) balance))))
  (let ((a (open 100)) (b (open 100)))
    (a 5)
    (b -30)
    (list (a 1) (b 1))))
; expect: => (106 71)
