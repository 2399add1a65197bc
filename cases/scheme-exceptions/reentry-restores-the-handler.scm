; After a jump back in, a raise finds the old handler and not the one around the jump.
; rules: exception.reenter
; tags: scheme-exceptions raises
(define k #f)
(with-exception-handler
  (lambda (e) (list 'old e))
  (lambda () (raise-continuable (call/cc (lambda (here) (set! k here) 1)))))
(with-exception-handler (lambda (e) (list 'new e)) (lambda () (k 2)))
; expect: => (old 1)
; expect: => (old 2)
