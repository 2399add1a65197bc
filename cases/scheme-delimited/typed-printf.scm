; Each hole makes the answer a procedure that waits for one more operand.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(define (hole) (shift k (lambda (n) (k (number->string n)))))
(((reset (string-append (hole) " of " (hole))) 3) 4)
; expect: => "3 of 4"
