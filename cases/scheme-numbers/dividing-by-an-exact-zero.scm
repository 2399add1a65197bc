; An exact zero divides nothing.
; rules: number.fraction
; tags: scheme-numbers error
(/ 1/2 0)
; expect: => error divide-by-zero
