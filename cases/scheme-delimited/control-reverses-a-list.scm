; With `control`, each capture takes the earlier `cons` along, so the order is reversed.
; rules: control.compose
; tags: scheme-delimited racket
(require racket/control)
(prompt (for-each (lambda (x) (control k (cons x (k #f)))) '(1 2 3)) '())
; expect: => (3 2 1)
