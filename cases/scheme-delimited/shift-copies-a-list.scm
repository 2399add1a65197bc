; Each item is put in front of the result of the rest of the walk, so the order is kept.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(reset (for-each (lambda (x) (shift k (cons x (k #f)))) '(1 2 3)) '())
; expect: => (1 2 3)
