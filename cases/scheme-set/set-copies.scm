; `set!` copies a value, and does not join two variables.
; rules: set.write
; tags: scheme-set
(let ((a 1) (b 2)) (set! b a) (set! a 3) (list a b))
; expect: => (3 1)
