; A prompt stops captures, and not exceptions.
; rules: prompt.handler
; tags: scheme-delimited racket
(require racket/control)
(with-handlers ((symbol? (lambda (s) (list 'caught s)))) (list 'no (reset (raise 'up))))
; expect: => (caught up)
