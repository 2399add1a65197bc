; A jump to an outer continuation passes an inner `call/cc` by.
; rules: callcc.escape
; tags: scheme-jumps
(+ 1 (call/cc (lambda (outer) (+ 10 (call/cc (lambda (inner) (+ 100 (outer 1000))))))))
; expect: => 1001
