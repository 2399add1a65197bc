; A captured `parameterize` holds all the parameters as they were, and not only the one it names.
; rules: prompt.parameter
; tags: scheme-delimited racket quirk
(require racket/control)
(define p (make-parameter 'top))
(define q (make-parameter 'top))
(define k (parameterize ((p 'first)) (reset (parameterize ((q 'own)) (shift k k) (list (p) (q))))))
(parameterize ((p 'caller)) (k #f))
; expect: => (first own)
