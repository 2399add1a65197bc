; A binding made in the test of an `if` is gone in its branches.
; rules: var.scope if.false
; tags: scheme-scope
(let ((n 8)) (list (if (let ((n 3)) (< n 0)) 0 n) (if (let ((n 3)) (< 0 n)) n 0)))
; expect: => (8 8)
