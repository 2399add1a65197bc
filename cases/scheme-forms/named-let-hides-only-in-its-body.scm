; The name of a named `let` is not in scope in its initialisers.
; rules: scheme.let
; tags: scheme-forms
(define (step n) (* n 10))
(let step ((n (step 2))) (if (> n 22) n (step (+ n 1))))
; expect: => 23
