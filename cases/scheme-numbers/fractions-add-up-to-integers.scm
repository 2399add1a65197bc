; A fraction whose denominator comes to 1 is the integer itself.
; rules: number.fraction
; tags: scheme-numbers
(define sum (+ 1/3 1/2 1/6))
(list sum (eqv? sum 1) (vector-ref '#(a b) sum))
; expect: => (1 #t b)
