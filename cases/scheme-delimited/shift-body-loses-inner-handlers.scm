; A handler inside the `reset` is captured, so the body of the `shift` is outside it.
; rules: prompt.handler
; tags: scheme-delimited racket
(require racket/control)
(with-handlers ((symbol? (lambda (s) 'outer)))
  (reset (with-handlers ((symbol? (lambda (s) 'inner))) (shift k (raise 'up)))))
; expect: => outer
