; A negative exponent divides.
; rules: number.fraction
; tags: scheme-numbers
(list (expt 2 -3) (expt -2/3 3) (expt 1/2 -2) (expt 2.0 -1))
; expect: => (1/8 -8/27 4 0.5)
