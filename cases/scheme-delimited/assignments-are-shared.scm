; A continuation holds variables, and not copies of them.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(reset (let ((count 0)) (shift k (k #f) (k #f) (k #f)) (set! count (+ count 1)) count))
; expect: => 3
