; Arithmetic goes past the size of a machine word without a sign of it.
; rules: data.integer
; tags: scheme-data big-integers
(* 4294967296 4294967296)
(- -9223372036854775808 1)
; expect: => 18446744073709551616
; expect: => -9223372036854775809
