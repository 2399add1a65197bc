; Names that differ only in case are different names.
; rules: read.datum
; tags: scheme-reader
(define size 1)
(define Size 2)
(list size Size)
; expect: => (1 2)
