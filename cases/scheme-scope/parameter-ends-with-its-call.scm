; A parameter is gone when its procedure has returned.
; rules: var.unbound var.scope
; tags: scheme-scope error
(begin ((lambda (passing) passing) 1) (+ passing 1))
; expect: => error unbound
