; The parameters before the dot are still required.
; rules: scheme.lambda
; tags: scheme-forms error
((lambda (a b . more) a) 1)
; expect: => error arity
