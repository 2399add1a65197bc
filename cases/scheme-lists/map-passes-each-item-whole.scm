; `map` gives its procedure one item at a time, also if the items are lists.
; rules: data.traversal
; tags: scheme-lists
(map car (list (list 1 2) (list 3 4)))
; expect: => (1 3)
