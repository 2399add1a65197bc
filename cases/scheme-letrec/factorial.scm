; A procedure that `letrec` binds can call itself.
; rules: letrec.bind scheme.letrec
; tags: scheme-letrec
(letrec ((fact (lambda (n) (if (= n 0) 1 (* n (fact (- n 1))))))) (fact 6))
; expect: => 720
