; `list` does not flatten its operands.
; rules: list.build
; tags: scheme-lists
(list (list 1 2) (list) 3)
; expect: => ((1 2) () 3)
