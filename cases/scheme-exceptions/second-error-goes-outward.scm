; The error for a handler that returned is a new object, and goes to the next handler out.
; rules: exception.return
; tags: scheme-exceptions raises
(guard (e ((eq? e 'oops) 'same) (else 'new))
  (with-exception-handler (lambda (e) 0) (lambda () (raise 'oops))))
; expect: => new
