; `begin` gives the value of its last expression.
; rules: seq.last
; tags: scheme-basics
(begin 1 2 3)
; expect: => 3
