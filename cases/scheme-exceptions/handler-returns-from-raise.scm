; A plain `raise` never returns, so a handler that does is an error.
; rules: exception.return
; tags: scheme-exceptions raises error
(with-exception-handler (lambda (e) (display "handled") 0) (lambda () (+ 1 (raise 'oops))))
; expect: handled
; expect: => error uncaught
