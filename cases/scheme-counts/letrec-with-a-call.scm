; A `letrec` assigns its variables together, so one call gives cells to all but the procedures.
; rules: count.scheme-cell
; tags: scheme-counts
(define (one) 1)
(letrec ((a 1) (b (one)) (sum (lambda () (+ a b)))) (sum))
; expect: => 2
; allocated: cells=2
