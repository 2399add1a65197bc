; Each call starts from the same point.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(reset (* 2 (shift k (list (k 1) (k 2) (k (k 3))))))
; expect: => (2 4 12)
