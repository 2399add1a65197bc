; Any value can be raised, and arrives unwrapped.
; rules: exception.object
; tags: scheme-exceptions raises
(guard (e (#t (list e))) (raise #f))
; expect: => (#f)
