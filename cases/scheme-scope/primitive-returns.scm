; A built-in procedure is hidden only inside the form that binds its name.
; rules: var.scope
; tags: scheme-scope
(list ((lambda (car) (car '(1 2))) cdr) (car '(1 2)))
; expect: => ((2) 1)
