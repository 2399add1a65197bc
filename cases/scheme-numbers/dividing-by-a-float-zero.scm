; A float zero divides without an error, and a NaN is in no order with anything.
; rules: number.float
; tags: scheme-numbers
(define nan (/ 0.0 0.0))
(list (/ 1.0 0.0) (/ -1 0.0) nan (= nan nan) (< nan 1) (> nan 1))
; expect: => (+inf.0 -inf.0 +nan.0 #f #f #f)
