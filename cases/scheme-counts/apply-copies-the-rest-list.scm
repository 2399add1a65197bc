; `apply` makes no pairs of its own, but a rest list is always new.
; rules: count.scheme-data
; tags: scheme-counts
(define (all . items) items)
(apply + '(1 2 3))
(apply all '(1 2 3))
; expect: => 6
; expect: => (1 2 3)
; allocated: pairs=3
