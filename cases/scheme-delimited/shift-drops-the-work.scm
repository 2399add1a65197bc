; The work between the `reset` and the `shift` is removed, and the work outside the `reset` is not.
; rules: shift.capture
; tags: scheme-delimited racket
(require racket/control)
(+ 1 (reset (* 100 (shift k 5))))
; expect: => 6
