; A variable that holds the empty list or 0 hides an outer one as any other does.
; rules: var.lookup
; tags: scheme-scope
(let ((a 1) (b 2)) (let ((a '()) (b 0)) (list a b)))
; expect: => (() 0)
