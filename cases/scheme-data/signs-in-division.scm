; `remainder` follows the dividend's sign, and `modulo` the divisor's.
; rules: data.integer
; tags: scheme-data
(list (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7 -2))
; expect: => (-3 -1 1 -1)
