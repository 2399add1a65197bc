; The `reset` stays while the body of the `shift` runs, so a second `shift` there stops at it too.
; rules: shift.capture
; tags: scheme-delimited racket
(require racket/control)
(reset (list 'outer (reset (list 'inner (shift k (list 'body (shift j 'second)))))))
; expect: => (outer second)
