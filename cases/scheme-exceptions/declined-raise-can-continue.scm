; An outer handler's value reaches the first raise, through a `guard` that declined.
; rules: exception.guard exception.return
; tags: scheme-exceptions raises
(with-exception-handler
  (lambda (e) 10)
  (lambda () (guard (e ((string? e) 'never)) (+ 1 (raise-continuable 'need-a-number)))))
; expect: => 11
