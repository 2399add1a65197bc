; `raise-continuable` is like a call of the handler: the work around it goes on.
; rules: exception.return
; tags: scheme-exceptions raises
(with-exception-handler (lambda (n) (* n 10)) (lambda () (+ 1 (raise-continuable 4))))
; expect: => 41
