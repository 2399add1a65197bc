; The innermost binding of a name counts.
; rules: var.lookup
; tags: scheme-scope
(let ((n 1)) (let ((n 2)) n))
; expect: => 2
