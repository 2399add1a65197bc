; A continuation behaves as the escaper of a procedure that does the pending work.
; rules: escape.escaper callcc.top-level
; tags: scheme-escapes konform-only
(define captured #f)
(- 50 (call/cc (lambda (k) (set! captured k) 0)))
(define written (escaper (lambda (hole) (- 50 hole))))
(list (captured 8))
(list (written 8))
; expect: => 50
; expect: => 42
; expect: => 42
