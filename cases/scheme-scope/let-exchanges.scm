; The variables of one `let` do not see each other, so it can exchange two.
; rules: scheme.let let.scope
; tags: scheme-scope
(let ((a 1) (b 2)) (let ((a b) (b a)) (list a b)))
; expect: => (2 1)
