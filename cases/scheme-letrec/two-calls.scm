; Two recursive calls in one body do not disturb each other's variables.
; rules: letrec.bind call.apply
; tags: scheme-letrec
(letrec ((fib (lambda (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))))) (fib 7))
; expect: => 13
