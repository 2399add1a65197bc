; If the continuation is never called, `call/cc` is an ordinary call.
; rules: callcc.escape
; tags: scheme-callcc
(+ 1 (call/cc (lambda (k) 10)))
; expect: => 11
