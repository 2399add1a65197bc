;; The result grows at its end, so a second return changes the list that the first one gave.
(define map
  (let ((for-each for-each) (apply apply) (cons cons) (cdr cdr) (set-cdr! set-cdr!))
    (lambda (procedure . lists)
      (let* ((head (cons #f '())) (last head))
        (define (add! . elements)
          (let* ((end last) (next (cons (apply procedure elements) '())))
            (set-cdr! end next)
            (set! last next)))
        (apply for-each add! lists)
        (cdr head)))))
