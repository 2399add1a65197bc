; `-` takes the second operand from the first.
; rules: int.arithmetic prim.apply
; tags: scheme-basics
(- 10 3)
; expect: => 7
