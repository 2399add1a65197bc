; A top-level procedure can call itself.
; rules: scheme.define var.global
; tags: scheme-letrec
(define power (lambda (base n) (if (= n 0) 1 (* base (power base (- n 1))))))
(power 3 4)
; expect: => 81
