; A `control` inside the continuation also removes the work of the continuation's caller.
; rules: control.compose
; tags: scheme-delimited racket
(require racket/control)
(prompt (begin (control k (list 'caller (k #f))) (control j 'second)))
; expect: => second
