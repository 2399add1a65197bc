; The expressions after the call of a continuation do not run.
; rules: callcc.escape
; tags: scheme-jumps
(call/cc (lambda (k) (k 1) 2))
; expect: => 1
