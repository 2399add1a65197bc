; The closure is made before `limit` has a value, so it must hold a location.
; rules: count.scheme-cell
; tags: scheme-counts
(let ()
  (define (get) limit)
  (define limit 9)
  (get))
; expect: => 9
; allocated: cells=1
