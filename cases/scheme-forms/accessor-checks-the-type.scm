; An accessor refuses a record of another type, even one with the same fields.
; rules: scheme.record
; tags: scheme-forms r7rs error
(define-record-type cat (make-cat name) cat? (name cat-name))
(define-record-type dog (make-dog name) dog? (name dog-name))
(cat-name (make-dog 'rex))
; expect: => error type
