; A captured `let/ec` is left at the place where the continuation is called now.
; rules: prompt.escape
; tags: scheme-delimited racket
(require racket/control)
(define k (reset (* 2 (let/ec out (+ 100 (out (shift k k)))))))
(list (k 1) (k 2))
; expect: => (2 4)
