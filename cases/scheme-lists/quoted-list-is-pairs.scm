; A quoted list is made of pairs like any other.
; rules: scheme.quote list.parts
; tags: scheme-lists
(cons 0 (cdr '(1 (2 3) 4)))
; expect: => (0 (2 3) 4)
