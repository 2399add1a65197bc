; Equal integers are `eqv?` however large they are, and however they were reached.
; rules: data.equivalence
; tags: scheme-data big-integers
(list (eqv? (expt 2 100) (expt 4 50)) (eqv? 1 (- (expt 2 100) (- (expt 2 100) 1))))
; expect: => (#t #t)
