; The walk down the stream is a tail call, so nothing holds the head. If the sum waited for it, an
; engine might keep `s`, and with it every item.
; rules: space.pending space.tail
; tags: scheme-space deep
; heap: 4096
(define (from n) (cons n (delay (from (+ n 1)))))
(define (item-then s i finish) (if (zero? i) (finish (car s)) (item-then (force (cdr s)) (- i 1) finish)))
(item-then (from 0) 5000 (lambda (n) (+ n 1)))
; expect: => 5001
