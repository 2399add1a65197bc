; What is left at the end of a list is not false.
; rules: scheme.truth
; tags: scheme-basics
(if (cdr (list 1)) 1 2)
; expect: => 1
