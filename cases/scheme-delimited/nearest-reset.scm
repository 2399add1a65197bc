; Only the work inside the nearest `reset` is captured.
; rules: shift.capture
; tags: scheme-delimited racket
(require racket/control)
(reset (list 'outer (reset (list 'inner (shift k (list (k 1) (k 2)))))))
; expect: => (outer ((inner 1) (inner 2)))
