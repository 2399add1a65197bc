; A jump out of two winds runs the inner `after` first.
; rules: wind.jump
; tags: scheme-wind
(define (wind in out thunk) (dynamic-wind (lambda () (display in)) thunk (lambda () (display out))))
(call/cc (lambda (k) (wind "(" ")" (lambda () (wind "[" "]" (lambda () (k 'out) (display "x")))))))
; expect: ([])
; expect: => out
