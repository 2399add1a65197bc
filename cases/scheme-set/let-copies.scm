; A `let` makes a new variable, so assigning it leaves the one that it was copied from.
; rules: set.fresh-cell
; tags: scheme-set
(let ((a 1)) (let ((b a)) (set! b 2) (list a b)))
; expect: => (1 2)
