; The room of dead small vectors must serve for larger ones.
; heap: 2000
; rules: space.limit gc.invisible
; tags: scheme-space
(do ((size 1 (+ size 7)) (last #f (make-vector size 0))) ((> size 500) (vector-length last)))
; expect: => 498
