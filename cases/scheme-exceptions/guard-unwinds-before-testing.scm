; The `after` thunk has run by the time a clause is tested. Guile tests first.
; rules: exception.guard
; tags: scheme-exceptions raises unlike-guile
(guard (e ((begin (display "test") #t) e))
  (dynamic-wind list (lambda () (raise 'oops)) (lambda () (display "after "))))
; expect: after test
; expect: => oops
