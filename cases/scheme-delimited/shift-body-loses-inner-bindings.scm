; The body of a `shift` has the parameters of the `reset`.
; rules: prompt.parameter
; tags: scheme-delimited racket
(require racket/control)
(define p (make-parameter 'top))
(parameterize ((p 'outside)) (reset (parameterize ((p 'inside)) (shift k (p)))))
; expect: => outside
