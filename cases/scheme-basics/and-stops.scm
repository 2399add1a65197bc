; `and` evaluates nothing after a false operand.
; rules: scheme.conditional
; tags: scheme-basics
(let ((n 0)) (and #f (set! n 1)) n)
; expect: => 0
