; A clause of a `cond` may have several expressions, and gives the value of the last.
; rules: scheme.conditional
; tags: scheme-basics
(cond (#t 1 2 3) (else 4))
; expect: => 3
