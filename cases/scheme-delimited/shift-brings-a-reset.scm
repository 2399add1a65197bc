; A `shift` inside the continuation cannot reach the work of the continuation's caller.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(reset (begin (shift k (list 'caller (k #f))) (shift j 'second)))
; expect: => (caller second)
