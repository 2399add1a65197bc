; The operand to the left keeps the value that it had. The one to the right is evaluated again.
; rules: callcc.reenter scheme.order
; tags: scheme-callcc operand-order
(define k #f)
(define n 1)
(list n (call/cc (lambda (here) (set! k here) 'first)) n)
(set! n 2)
(k 'second)
; expect: => (1 first 1)
; expect: => (1 second 2)
