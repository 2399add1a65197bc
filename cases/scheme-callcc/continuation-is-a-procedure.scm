; A continuation goes wherever a procedure does: to `procedure?`, `apply` or `for-each`.
; rules: callcc.escape
; tags: scheme-callcc
(call/cc procedure?)
(call/cc (lambda (k) (apply k '(applied)) 'missed))
(call/cc (lambda (k) (for-each k '(first second)) 'missed))
; expect: => #t
; expect: => applied
; expect: => first
