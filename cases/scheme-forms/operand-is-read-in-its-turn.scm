; An operand that is a variable is read in its turn, before a later operand assigns it.
; rules: scheme.order
; tags: scheme-forms operand-order
(let ((n 1)) (list n (begin (set! n 2) n) n))
; expect: => (1 2 2)
