; The call might return twice, so the definitions from there on have cells.
; rules: count.scheme-cell
; tags: scheme-counts
(define (one) 1)
(let ()
  (define a 1)
  (define b (one))
  (define c 1)
  (+ a b c))
; expect: => 3
; allocated: cells=2
