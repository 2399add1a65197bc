; The clauses are tried in order, and may use `=>`.
; rules: exception.guard
; tags: scheme-exceptions raises
(guard (e ((memq 'red e) 'stop) ((memq 'amber e) => length) (else 'go))
  (raise '(green amber blue)))
; expect: => 2
