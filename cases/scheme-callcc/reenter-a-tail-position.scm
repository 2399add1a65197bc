; A continuation taken after tail calls is that of the first call, and outlives them all.
; rules: callcc.reenter scheme.tail
; tags: scheme-callcc
(define k #f)
(define (down n) (if (= n 0) (call/cc (lambda (here) (set! k here) 0)) (down (- n 1))))
(list 'got (down 3))
(k 1)
(k 2)
; expect: => (got 0)
; expect: => (got 1)
; expect: => (got 2)
