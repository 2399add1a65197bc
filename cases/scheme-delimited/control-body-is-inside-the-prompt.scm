; As with `shift`, the prompt stays while the body runs.
; rules: control.compose
; tags: scheme-delimited racket
(require racket/control)
(prompt (list 'outer (prompt (control k (control j 'second)))))
; expect: => (outer second)
