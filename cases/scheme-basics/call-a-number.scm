; Only a procedure can be called.
; rules: call.not-a-procedure
; tags: scheme-basics error
(5 1)
; expect: => error type
