; Two cycles that unroll to the same endless list are `equal?`. Guile's test never ends.
; rules: data.equivalence
; tags: scheme-data mutable-pairs unlike-guile
(define a (list 1))
(define b (list 1 1))
(set-cdr! a a)
(set-cdr! (cdr b) b)
(equal? a b)
; expect: => #t
