; A vector is one object whatever its length, and its slots are not cells.
; rules: count.scheme-data live.roots
; tags: scheme-counts
(define kept (make-vector 50 0))
(vector-set! kept 0 (vector-length (vector 1 2)))
(vector-ref kept 0)
; expect: => 2
; allocated: vectors=2 cells=0
; live: vectors=1
