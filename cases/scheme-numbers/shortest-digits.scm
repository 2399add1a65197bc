; A float prints with just the digits that tell it from its neighbours.
; rules: number.float
; tags: scheme-numbers
(list 0.1 (+ 0.1 0.2) (/ 1.0 3) 100.0 -0.0)
; expect: => (0.1 0.30000000000000004 0.3333333333333333 100.0 -0.0)
