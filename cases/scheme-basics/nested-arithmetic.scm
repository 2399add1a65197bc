; The operands of a call are evaluated before the call is made.
; rules: prim.apply
; tags: scheme-basics
(- (* 6 (+ 2 5)) (- 9 (* 2 2)))
; expect: => 37
