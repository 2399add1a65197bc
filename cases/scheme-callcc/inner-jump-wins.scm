; The operand of a continuation is evaluated first, so a jump made there is the only one.
; rules: callcc.escape
; tags: scheme-callcc
(call/cc (lambda (outer) (list 'inner (call/cc (lambda (inner) (outer (inner 1)))))))
; expect: => (inner 1)
