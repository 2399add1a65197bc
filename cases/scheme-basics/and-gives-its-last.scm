; `and` gives its last value if none is false.
; rules: scheme.conditional
; tags: scheme-basics
(list (and 1 2) (and 1 #f 2) (and))
; expect: => (2 #f #t)
