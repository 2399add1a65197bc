; With no handler, a raise ends the run.
; rules: exception.uncaught
; tags: scheme-exceptions error
(list (raise 'oops))
; expect: => error uncaught
