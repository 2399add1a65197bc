; With a true test, `if` gives its first branch.
; rules: if.true
; tags: scheme-basics
(if (< 1 2) 10 20)
; expect: => 10
