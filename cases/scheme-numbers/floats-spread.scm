; One float among the operands makes the result a float, even where the float is not chosen.
; rules: number.float
; tags: scheme-numbers
(list (+ 1/2 0.25) (* 2 1.5) (max 1.0 2) (quotient 7.0 2))
; expect: => (0.75 3.0 2.0 3.0)
