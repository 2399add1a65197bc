; An operand is evaluated even if its parameter is never used.
; rules: call.next pass.by-value
; tags: scheme-closures
(let ((n 0)) ((lambda (unused) n) (set! n 4)))
; expect: => 4
