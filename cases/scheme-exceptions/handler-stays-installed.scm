; After a handler has returned, it is there for the next raise.
; rules: exception.return exception.handler
; tags: scheme-exceptions raises
(with-exception-handler - (lambda () (list (raise-continuable 1) (raise-continuable 2))))
; expect: => (-1 -2)
