; A jump back into two winds runs the outer `before` first.
; rules: wind.jump
; tags: scheme-wind
(define (wind in out thunk) (dynamic-wind (lambda () (display in)) thunk (lambda () (display out))))
(define k #f)
(wind "(" ")" (lambda () (wind "[" "]" (lambda () (call/cc (lambda (here) (set! k here) 1))))))
(k 2)
; expect: ([])
; expect: => 1
; expect: ([])
; expect: => 2
