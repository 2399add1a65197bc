; Dividing by zero has an error of its own kind.
; rules: data.integer
; tags: scheme-data error
(modulo 5 0)
; expect: => error divide-by-zero
