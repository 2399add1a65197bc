; A jump back into the operator's place evaluates the operand again.
; rules: callcc.reenter scheme.order
; tags: scheme-callcc operand-order
((call/cc (lambda (k) k)) (begin (display "operand ") (lambda (f) 'called)))
; expect: operand operand
; expect: => called
