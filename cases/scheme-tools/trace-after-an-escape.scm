; A call that is abandoned shows no result, and the depth is right afterwards.
; rules: trace.call
; tags: scheme-tools racket
(require racket/trace)
(define out #f)
(trace-let loop ((n 1)) (if (zero? n) 0 (+ 1 (loop (let/ec k (set! out k) (trace-let leave () (out 0)))))))
; expect: >(loop 1)
; expect: > (leave)
; expect: > (loop 0)
; expect: < 0
; expect: <1
; expect: => 1
