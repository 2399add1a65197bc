; Going back to the first operand must not spoil what the second operand's continuation remembers.
; rules: callcc.reenter scheme.order
; tags: scheme-callcc operand-order
(define saved '())
(define (mark value) (call/cc (lambda (k) (set! saved (append saved (list k))) value)))
(list (mark 'a) (mark 'b))
((car saved) 'x)
((cadr saved) 'y)
; expect: => (a b)
; expect: => (x b)
; expect: => (a y)
