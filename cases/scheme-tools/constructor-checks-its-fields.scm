; A field that fails its predicate is an error at once, and not when it is used.
; rules: datatype.define
; tags: scheme-tools racket error
(require (only-in eopl define-datatype list-of))
(define-datatype call call? (app (operands (list-of number?))))
(call? (app '(1 2)))
(app '(1 two))
; expect: => #t
; expect: => error type
