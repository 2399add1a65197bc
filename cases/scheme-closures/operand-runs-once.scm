; An operand is evaluated once, however often its parameter is used.
; rules: call.next pass.by-value
; tags: scheme-closures
(let ((n 0)) ((lambda (v) (list v v v)) (begin (set! n (+ n 1)) n)))
; expect: => (1 1 1)
