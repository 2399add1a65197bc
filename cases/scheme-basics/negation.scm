; With one operand, `-` negates it.
; rules: int.arithmetic
; tags: scheme-basics
(list (- 8) (- (- 3 5)))
; expect: => (-8 2)
