; The continuation of a definition's expression defines the variable again.
; rules: callcc.top-level scheme.define
; tags: scheme-callcc
(define v (call/cc (lambda (k) k)))
(v 7)
v
; expect: => 7
