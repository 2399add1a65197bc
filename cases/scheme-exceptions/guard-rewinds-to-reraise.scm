; A `guard` that declines goes back into the wind to raise again. Guile never left it.
; rules: exception.guard wind.jump
; tags: scheme-exceptions raises unlike-guile
(guard (e (#t e))
  (guard (e (#f 'never))
    (dynamic-wind (lambda () (display "(")) (lambda () (raise 'oops)) (lambda () (display ")")))))
; expect: ()()
; expect: => oops
