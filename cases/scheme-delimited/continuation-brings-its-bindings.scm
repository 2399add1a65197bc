; A `parameterize` inside the `reset` comes back with the continuation.
; rules: prompt.parameter
; tags: scheme-delimited racket
(require racket/control)
(define p (make-parameter 'top))
(define k (reset (parameterize ((p 'captured)) (shift k k) (p))))
(parameterize ((p 'caller)) (list (k #f) (p)))
; expect: => (captured caller)
