; The handler runs inside the wind. Only its jump runs the `after` thunk.
; rules: exception.handler
; tags: scheme-exceptions raises
(call/cc
  (lambda (k)
    (with-exception-handler
      (lambda (e) (display "handler ") (k e))
      (lambda () (dynamic-wind list (lambda () (raise 'oops)) (lambda () (display "after")))))))
; expect: handler after
; expect: => oops
