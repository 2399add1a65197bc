; Inside a `letrec` procedure, its own name hides an outer one.
; rules: letrec.bind scheme.letrec
; tags: scheme-letrec
(let ((f (lambda (n) 100)))
  (letrec ((f (lambda (n) (if (= n 0) 0 (+ 1 (f (- n 1)))))))
    (f 3)))
; expect: => 3
