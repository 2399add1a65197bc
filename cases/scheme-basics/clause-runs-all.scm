; All the expressions of a `cond` clause run, in order.
; rules: scheme.conditional
; tags: scheme-basics
(let ((n 1)) (cond (#f 0) (else (set! n (+ n 2)) (set! n (* n 10)))) n)
; expect: => 30
