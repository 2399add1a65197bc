; Operands before the `shift` are evaluated once, and those after it at each call.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(define (say word) (display word) (newline) word)
(reset (list (say 'before) (shift k (k 1) (k 2)) (say 'after)))
; expect: before
; expect: after
; expect: after
; expect: => (before 2 after)
