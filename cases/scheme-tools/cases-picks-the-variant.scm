; `cases` runs the clause of the value's variant, with a variable for each field.
; rules: datatype.define datatype.cases
; tags: scheme-tools racket
(require (only-in eopl define-datatype cases))
(define-datatype tree tree? (leaf (n number?)) (fork (left tree?) (right tree?)))
(define (sum t) (cases tree t (leaf (n) n) (fork (a b) (+ (sum a) (sum b)))))
(list (sum (fork (leaf 1) (fork (leaf 2) (leaf 3)))) (tree? (leaf 1)) (tree? '(leaf 1)))
; expect: => (6 #t #f)
