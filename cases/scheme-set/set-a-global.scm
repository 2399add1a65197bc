; `set!` works on a top-level variable, and the change lasts.
; rules: scheme.set var.global
; tags: scheme-set
(define n 1)
(begin (set! n (+ n 4)) n)
(* n 10)
; expect: => 5
; expect: => 50
