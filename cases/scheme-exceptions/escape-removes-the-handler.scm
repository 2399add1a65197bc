; A jump out of the thunk removes the handler, just as a return does.
; rules: exception.reenter
; tags: scheme-exceptions raises
(with-exception-handler
  (lambda (e) 'outer)
  (lambda ()
    (call/cc (lambda (k) (with-exception-handler (lambda (e) 'inner) (lambda () (k 0)))))
    (raise-continuable 0)))
; expect: => outer
