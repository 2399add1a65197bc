; A procedure that a `let` binds does not see the other variables of that `let`.
; rules: scheme.let let.scope
; tags: scheme-scope
(let ((n 1)) (let ((n 2) (get (lambda () n))) (get)))
; expect: => 1
