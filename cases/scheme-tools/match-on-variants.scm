; A variant's name is a pattern for its fields.
; rules: match.pattern datatype.value
; tags: scheme-tools racket
(require racket/match (only-in plai/datatype define-type))
(define-type Exp (num (n number?)) (add (left Exp?) (right Exp?)))
(define (simplify e) (match e ((add (num 0) right) right) (_ e)))
(simplify (add (num 0) (num 5)))
; expect: => #(struct:num 5)
