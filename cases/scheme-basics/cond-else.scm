; The `else` clause of a `cond` runs when no test is true.
; rules: scheme.conditional
; tags: scheme-basics
(cond (#f 1) ((= 1 2) 2) (else 3))
; expect: => 3
