; A variable does not outlive its `let`.
; rules: var.unbound var.scope
; tags: scheme-scope error
(begin (let ((passing 1)) passing) passing)
; expect: => error unbound
