; A quoted form is only a list, and is not expanded.
; rules: scheme.quote
; tags: scheme-lists
'(let ((a 1)) (cond (a 2)))
; expect: => (let ((a 1)) (cond (a 2)))
