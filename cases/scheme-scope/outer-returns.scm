; When an inner `let` ends, the outer variable is as it was.
; rules: var.scope
; tags: scheme-scope
(let ((n 1)) (let ((n 2)) n) n)
; expect: => 1
