; With a false test, `if` gives its second branch.
; rules: if.false
; tags: scheme-basics
(if (< 2 1) 10 20)
; expect: => 20
