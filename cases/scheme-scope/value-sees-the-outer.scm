; The value of a `let` variable is worked out before the variable exists.
; rules: scheme.let let.scope
; tags: scheme-scope
(let ((n 5)) (let ((n (+ n 1))) n))
; expect: => 6
