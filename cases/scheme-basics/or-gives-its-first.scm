; `or` gives the first value that is not false.
; rules: scheme.conditional
; tags: scheme-basics
(list (or #f 2 3) (or #f #f) (or))
; expect: => (2 #f #f)
