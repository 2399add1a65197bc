; Only the newest continuation is kept, so the frames of the others are garbage.
; heap: 2000
; rules: space.continuation
; tags: scheme-space deep
(define newest #f)
(define (capture) (+ 1 (call/cc (lambda (k) (set! newest k) (* 2 (k 0))))))
(do ((n 0 (+ n (capture)))) ((= n 3000) n))
; expect: => 3000
