; The operator is evaluated first, and the operands follow from the left.
; rules: scheme.order
; tags: scheme-forms operand-order
(define (say word value) (display word) value)
((say "f" -) (say "a" 9) (say "b" 4))
; expect: fab
; expect: => 5
