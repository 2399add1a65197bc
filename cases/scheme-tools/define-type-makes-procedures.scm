; `define-type` also gives each variant a predicate, and each field an accessor and a modifier.
; rules: datatype.define datatype.cases
; tags: scheme-tools racket
(require (only-in plai/datatype define-type type-case))
(define-type Shape (dot) (bar (len number?)))
(define b (bar 4))
(set-bar-len! b 5)
(list (Shape? b) (bar? b) (dot? b) (bar-len b) (type-case Shape b (bar (n) n) (else 0)))
; expect: => (#t #t #f 5 5)
