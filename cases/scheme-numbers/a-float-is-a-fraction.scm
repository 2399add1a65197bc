; Each finite float is exactly some fraction whose denominator is a power of two.
; rules: number.float
; tags: scheme-numbers
(list (inexact->exact 0.75) (inexact->exact 0.1) (exact->inexact 1/8) (denominator 0.75))
; expect: => (3/4 3602879701896397/36028797018963968 0.125 4.0)
