; A list that is passed to a procedure is data, and is not evaluated again.
; rules: scheme.quote call.apply
; tags: scheme-lists
((lambda (form) form) '(+ 1 2))
; expect: => (+ 1 2)
