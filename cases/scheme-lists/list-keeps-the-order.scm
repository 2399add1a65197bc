; `list` has its operands in the order in which they are written.
; rules: list.build
; tags: scheme-lists
(list 1 (+ 1 1) 3)
; expect: => (1 2 3)
