; A call must have an operand for each parameter, even for one that is not used.
; rules: call.arity scheme.lambda
; tags: scheme-closures error
((lambda (a b) a) 1)
; expect: => error arity
