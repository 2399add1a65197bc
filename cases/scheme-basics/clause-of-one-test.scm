; A `cond` clause with only a test gives the value of the test.
; rules: scheme.conditional
; tags: scheme-basics
(cond (#f) ((+ 3 4)) (else 0))
; expect: => 7
