; A `reset` that has returned leaves nothing behind.
; rules: prompt.space
; tags: scheme-delimited racket deep
; heap: 2048
(require racket/control)
(let loop ((n 5000) (sum 0))
  (if (zero? n) sum (loop (- n 1) (+ sum (reset (+ 1 (shift k (k (k 0)))))))))
; expect: => 10000
