; Extra operands are an error, and are not dropped.
; rules: scheme.lambda
; tags: scheme-forms error
((lambda (a) a) 1 2)
; expect: => error arity
