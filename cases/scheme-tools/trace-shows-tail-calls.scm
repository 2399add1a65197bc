; A tail call is shown at its caller's depth, and the two have one result.
; rules: trace.call
; tags: scheme-tools racket
(require racket/trace)
(trace-define (count n sum) (if (zero? n) sum (count (- n 1) (+ sum (twice n)))))
(define twice (trace-lambda #:name twice (n) (* 2 n)))
(count 2 0)
; expect: >(count 2 0)
; expect: > (twice 2)
; expect: < 4
; expect: >(count 1 4)
; expect: > (twice 1)
; expect: < 2
; expect: >(count 0 6)
; expect: <6
; expect: => 6
