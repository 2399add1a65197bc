; `raise-continuable` comes back inside the prompt with what a handler outside it returns.
; rules: prompt.handler
; tags: scheme-delimited guile raises
(with-exception-handler
  (lambda (c) (* c 10))
  (lambda ()
    (call-with-prompt 'p
      (lambda () (abort-to-prompt 'p (+ 1 (raise-continuable 4))))
      (lambda (k n) (list n (raise-continuable 5))))))
; expect: => (41 50)
