; A `letrec` may bind a procedure that some other expression makes.
; rules: scheme.letrec
; tags: scheme-letrec
(letrec ((count (let ((step 2)) (lambda (n) (if (= n 0) 0 (+ step (count (- n 1))))))))
  (count 4))
; expect: => 8
