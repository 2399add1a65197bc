; `or` evaluates nothing after a true operand.
; rules: scheme.conditional
; tags: scheme-basics
(let ((n 0)) (or 5 (set! n 1)) n)
; expect: => 0
