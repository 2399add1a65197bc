; However `or` keeps the value that it tests, the program's variables are as they were.
; rules: scheme.conditional
; tags: scheme-basics
(let ((a 1) (t 2) (x 3) (temp 4) (val 5)) (or #f (list a t x temp val)))
; expect: => (1 2 3 4 5)
