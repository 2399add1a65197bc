; A handler outside the `reset` is not captured.
; rules: prompt.handler
; tags: scheme-delimited racket
(require racket/control)
(define k (with-handlers ((symbol? (lambda (s) 'old))) (reset (raise (shift k k)))))
(with-handlers ((symbol? (lambda (s) 'new))) (k 'up))
; expect: => new
