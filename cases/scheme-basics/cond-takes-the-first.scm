; `cond` runs the first clause whose test is true, though a later one is too.
; rules: scheme.conditional
; tags: scheme-basics
(cond ((< 5 1) 10) ((< 1 5) 20) ((< 2 5) 30) (else 40))
; expect: => 20
