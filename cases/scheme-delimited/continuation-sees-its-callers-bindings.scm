; A `parameterize` outside the `reset` is not captured.
; rules: prompt.parameter
; tags: scheme-delimited racket
(require racket/control)
(define p (make-parameter 'top))
(define k (parameterize ((p 'first)) (reset (shift k k) (p))))
(list (k #f) (parameterize ((p 'caller)) (k #f)))
; expect: => (top caller)
