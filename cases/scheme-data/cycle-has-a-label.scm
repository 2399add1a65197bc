; A label marks where a cycle comes back to. Guile has a notation of its own.
; rules: data.print
; tags: scheme-data mutable-pairs unlike-guile
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(cons 0 ring)
; expect: => (0 . #0=(1 2 . #0#))
