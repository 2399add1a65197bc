; A binding made in one operand is gone in the others.
; rules: var.scope
; tags: scheme-scope
(let ((n 1)) (list (let ((n 2)) n) n (let ((n 3)) n) n))
; expect: => (2 1 3 1)
