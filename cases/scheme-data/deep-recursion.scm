; Pending calls live in the heap, so there is no stack to overflow.
; rules: data.depth
; tags: scheme-data deep
(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1)))))
(count 20000)
; expect: => 20000
