; `else` takes the variants that have no clause.
; rules: datatype.cases
; tags: scheme-tools racket
(require (only-in eopl define-datatype cases))
(define-datatype light light? (red) (amber) (green))
(map (lambda (l) (cases light l (green () 'go) (else 'stop))) (list (red) (green)))
; expect: => (stop go)
