; Once the captured `parameterize` has ended, the bindings are the new caller's.
; rules: prompt.parameter
; tags: scheme-delimited racket
(require racket/control)
(define p (make-parameter 'top))
(define k (parameterize ((p 'first)) (reset (list (parameterize ((p 'own)) (shift k k) (p)) (p)))))
(parameterize ((p 'caller)) (k #f))
; expect: => (own caller)
