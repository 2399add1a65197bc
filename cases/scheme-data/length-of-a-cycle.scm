; A cycle is not a list, and asking for its length fails rather than loops.
; rules: data.checked
; tags: scheme-data mutable-pairs error
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(list? ring)
(length ring)
; expect: => #f
; expect: => error type
