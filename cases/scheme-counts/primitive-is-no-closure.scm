; A primitive is not an object, even when it is passed as a value.
; rules: count.library
; tags: scheme-counts
(define (on-pair f) (f 6 3))
(on-pair quotient)
; expect: => 2
; allocated: closures=1
