; A misspelt variant is refused, and does not fall to the `else`.
; rules: datatype.cases
; tags: scheme-tools racket error
(require (only-in eopl define-datatype cases))
(define-datatype light light? (red) (green))
(define (act l) (cases light l (gren () 'go) (else 'stop)))
; expect: => error syntax
