; Procedures defined side by side may mention each other and earlier values at no cost.
; rules: count.scheme-cell
; tags: scheme-counts
(let ()
  (define start (+ 1 2))
  (define (ping n) (if (= n 0) 'ping (pong (- n 1))))
  (define (pong n) (if (= n 0) 'pong (ping (- n 1))))
  (ping start))
; expect: => pong
; allocated: cells=0 closures=2
