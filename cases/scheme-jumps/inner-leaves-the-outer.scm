; A jump to an inner continuation drops only the work inside it.
; rules: callcc.escape
; tags: scheme-jumps
(+ 1 (call/cc (lambda (outer) (+ 10 (call/cc (lambda (inner) (+ 100 (inner 1000))))))))
; expect: => 1011
