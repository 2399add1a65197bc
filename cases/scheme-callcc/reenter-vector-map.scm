; `vector-map` does not reuse the vector that it returned before. Guile and Racket fill one in
; place.
; rules: callcc.reenter data.traversal
; tags: scheme-callcc unlike-racket unlike-guile
(define k #f)
(define results '())
(define (visit n) (if (= n 2) (call/cc (lambda (here) (set! k here) n)) n))
(let ((result (vector-map visit (vector 1 2)))) (set! results (cons result results)))
(k 'x)
results
; expect: => (#(1 x) #(1 2))
