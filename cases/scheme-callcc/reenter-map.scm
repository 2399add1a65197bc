; A second return from `map` builds a second list, and the first stays as it was.
; rules: callcc.reenter data.traversal
; tags: scheme-callcc
(define k #f)
(define results '())
(define (visit n) (if (= n 2) (call/cc (lambda (here) (set! k here) n)) n))
(let ((result (map visit '(1 2 3)))) (set! results (cons result results)))
(k 'x)
results
; expect: => ((1 x 3) (1 2 3))
