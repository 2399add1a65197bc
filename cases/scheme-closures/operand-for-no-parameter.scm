; A procedure with no parameters takes no operand.
; rules: call.arity scheme.lambda
; tags: scheme-closures error
((lambda () 1) 2)
; expect: => error arity
