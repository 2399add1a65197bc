; A `begin` may stand wherever an expression may.
; rules: seq.last
; tags: scheme-basics
(+ 100 (begin (begin 1 2) (begin 3 4)))
; expect: => 104
