; The count goes round a cycle only once.
; rules: live.roots
; tags: scheme-counts mutable-pairs
(define ring (list 1 2))
(set-cdr! (cdr ring) ring)
(caddr ring)
; expect: => 1
; allocated: pairs=2
; live: pairs=2
