; Each call of a recursion has its own parameter to assign.
; rules: set.fresh-cell call.apply
; tags: scheme-set
(letrec ((down (lambda (n)
                 (if (= n 0)
                     '()
                     (let ((rest (down (- n 1)))) (set! n (* n 10)) (cons n rest))))))
  (down 3))
; expect: => (30 20 10)
