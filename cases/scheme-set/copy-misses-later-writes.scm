; A variable keeps its value when the one that it was copied from is assigned.
; rules: set.fresh-cell
; tags: scheme-set
(let ((a 1)) (let ((b a)) (set! a 2) b))
; expect: => 1
