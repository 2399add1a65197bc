; Two captures in a row take two layers of work, which can be put back in the other order.
; rules: shift0.remove
; tags: scheme-delimited racket
(require racket/control)
(reset0 (cons 'a (reset0 (cons 'b (shift0 inner (shift0 outer (inner (outer '()))))))))
; expect: => (b a)
