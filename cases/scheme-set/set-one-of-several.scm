; `set!` changes one variable of a `let`, and leaves its neighbours.
; rules: set.write
; tags: scheme-set
(let ((a 1) (b 2) (c 3)) (set! b 20) (list a b c))
; expect: => (1 20 3)
