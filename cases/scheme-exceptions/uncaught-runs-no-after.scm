; An uncaught error is no jump: the run stops where it is.
; rules: exception.uncaught
; tags: scheme-exceptions error
(dynamic-wind (lambda () (display "before")) (lambda () (car '())) (lambda () (display "after")))
; expect: before
; expect: => error type
