; A handler is not installed while it runs, so its own raise goes to the one outside.
; rules: exception.handler
; tags: scheme-exceptions raises
(with-exception-handler
  (lambda (e) (list 'outer e))
  (lambda ()
    (with-exception-handler (lambda (e) (raise-continuable (list 'inner e)))
                            (lambda () (raise-continuable 0)))))
; expect: => (outer (inner 0))
