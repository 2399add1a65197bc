; `+`, `*` and `-` take any number of operands, and `-` goes from the left.
; rules: int.arithmetic
; tags: scheme-basics
(list (+ 1 2 3 4) (* 2 3 4) (- 20 5 4))
; expect: => (10 24 11)
