; Under a plain `reset`, `shift0` leaves the prompt in place.
; rules: shift0.remove
; tags: scheme-delimited racket
(require racket/control)
(reset0 (list 'outer (reset (shift0 k (shift0 j 'second)))))
; expect: => (outer second)
