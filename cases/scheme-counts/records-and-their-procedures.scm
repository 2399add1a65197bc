; Each procedure of a record type is a closure. The type itself is not an object.
; rules: count.record
; tags: scheme-counts r7rs
(define-record-type crate (pack item) crate? (item unpack))
(define kept (pack 1))
(unpack (pack 2))
; expect: => 2
; allocated: records=2 closures=3
; live: records=1
