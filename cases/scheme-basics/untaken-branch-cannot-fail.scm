; The branch that `if` does not take is not evaluated.
; rules: if.true if.false
; tags: scheme-basics
(list (if #t 1 (car '())) (if #f (car '()) 2))
; expect: => (1 2)
