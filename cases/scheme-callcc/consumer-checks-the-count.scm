; Too many values are an error, as too many operands are.
; rules: values.pass
; tags: scheme-callcc error
(call-with-values (lambda () (values 1 2)) (lambda (a) a))
; expect: => error arity
