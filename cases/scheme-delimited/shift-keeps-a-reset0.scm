; Under a `reset0`, a plain `shift` leaves the prompt in place too, and `shift0` can then remove it.
; rules: shift0.remove shift.capture
; tags: scheme-delimited racket
(require racket/control)
(reset0 (list 'outer (reset0 (shift k (shift j 'second)))))
(reset0 (list 'outer (reset0 (shift k (shift0 j (shift0 i 'third))))))
; expect: => (outer second)
; expect: => third
