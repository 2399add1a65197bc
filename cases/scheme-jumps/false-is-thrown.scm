; Any value can be given to a continuation, even `#f`.
; rules: callcc.escape
; tags: scheme-jumps
(list (call/cc (lambda (k) (k #f) 1)) (call/cc (lambda (k) (k '()) 2)))
; expect: => (#f ())
