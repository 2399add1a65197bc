; Each continuation is captured under work that holds the one before, and must not keep that work.
; rules: prompt.space
; tags: scheme-delimited racket deep
; heap: 4096
(require racket/control)
(define (next previous) (car (list (reset (shift k k)) previous)))
(let loop ((n 3000) (k #f)) (if (zero? n) (k 'done) (loop (- n 1) (next k))))
; expect: => done
