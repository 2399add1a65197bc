; `append` copies every list but the last, so only a change to the last shows in its result.
; rules: data.mutation
; tags: scheme-data mutable-pairs
(define front (list 1))
(define back (list 2))
(define both (append front back))
(set-car! front 'x)
(set-car! back 'y)
both
; expect: => (1 y)
