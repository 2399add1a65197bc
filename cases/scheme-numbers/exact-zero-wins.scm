; An exact 0 times a float is exact. Guile gives 0.0.
; rules: number.float
; tags: scheme-numbers unlike-guile
(list (* 0 1.5) (* 0.0 3))
; expect: => (0 0.0)
