; A jump back into the test of an `if` can take the other branch.
; rules: callcc.reenter
; tags: scheme-callcc
(define k #f)
(if (call/cc (lambda (here) (set! k here) #t)) 'then 'otherwise)
(k #f)
; expect: => then
; expect: => otherwise
