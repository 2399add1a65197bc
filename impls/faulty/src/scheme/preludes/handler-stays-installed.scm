;; The handler is called with the handlers of the `raise`, itself among them.
(define with-exception-handler
  (let ((install with-exception-handler))
    (lambda (handler thunk)
      (define (staying object) (install staying (lambda () (handler object))))
      (install staying thunk))))
