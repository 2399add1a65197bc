; The list that waits in the continuation's frame is not counted as live.
; rules: live.opaque
; tags: scheme-counts operand-order
(define kept #f)
(cdr (cons (list 1) (call/cc (lambda (k) (set! kept k) 2))))
; expect: => 2
; allocated: pairs=2 continuations=1
; live: pairs=0 continuations=1
