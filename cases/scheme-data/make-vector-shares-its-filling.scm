; `make-vector` puts the one object in every slot, so these rows are a single row.
; rules: data.mutation
; tags: scheme-data
(define grid (make-vector 2 (make-vector 2 0)))
(vector-set! (vector-ref grid 0) 1 'x)
(vector-ref grid 1)
; expect: => #(0 x)
