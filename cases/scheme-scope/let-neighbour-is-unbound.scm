; One variable of a `let` is not in scope in the value of the next.
; rules: scheme.let let.scope
; tags: scheme-scope error
(let ((earlier 1) (later earlier)) later)
; expect: => error unbound
