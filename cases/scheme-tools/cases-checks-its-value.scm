; A value of another datatype is an error, even if there is an `else`.
; rules: datatype.cases
; tags: scheme-tools racket error
(require (only-in eopl define-datatype cases))
(define-datatype light light? (red) (green))
(define-datatype fruit fruit? (apple))
(cases light (apple) (red () 'stop) (else 'go))
; expect: => error type
