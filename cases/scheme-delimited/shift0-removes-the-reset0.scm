; The body of a `shift0` runs outside the `reset0`, so a second `shift0` reaches the next one out.
; rules: shift0.remove
; tags: scheme-delimited racket
(require racket/control)
(reset0 (list 'outer (reset0 (list 'inner (shift0 k (shift0 j 'second))))))
; expect: => second
