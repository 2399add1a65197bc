; A very large or very small float prints with an exponent.
; rules: number.float
; tags: scheme-numbers racket
(list 1e13 1e14 1.5e300 0.0001 0.00001 123456789012345.0)
; expect: => (10000000000000.0 1e+14 1.5e+300 0.0001 1e-5 123456789012345.0)
