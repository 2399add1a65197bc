; A procedure that was made under a handler does not take the handler with it.
; rules: exception.handler
; tags: scheme-exceptions raises
(define later (with-exception-handler (lambda (e) 'stale) (lambda () (lambda () (raise-continuable 0)))))
(with-exception-handler (lambda (e) 'current) later)
; expect: => current
