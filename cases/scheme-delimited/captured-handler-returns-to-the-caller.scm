; A captured handler gives its value to the place where the continuation is called now.
; rules: prompt.handler
; tags: scheme-delimited racket
(require racket/control)
(define k (reset (with-handlers ((symbol? (lambda (s) s))) (raise (shift k k)))))
(list (k 'a) (k 'b))
; expect: => (a b)
