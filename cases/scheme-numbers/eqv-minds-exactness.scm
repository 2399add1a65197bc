; Equal numbers are `eqv?` only if both are exact or both are floats, and `case` goes by `eqv?`.
; rules: number.float
; tags: scheme-numbers
(list (eqv? 1/2 (/ 2 4)) (eqv? 0.5 (/ 1.0 2)) (eqv? 1/2 0.5) (eqv? 0.0 -0.0) (equal? '(2) '(2.0)))
(case (* 2 1.25) ((5/2) 'exact) ((2.5) 'float) (else 'neither))
; expect: => (#t #t #f #f #f)
; expect: => float
