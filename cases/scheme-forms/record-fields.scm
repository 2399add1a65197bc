; The constructor fills fields by name, whatever order they are declared in.
; rules: scheme.record
; tags: scheme-forms r7rs
(define-record-type span (make-span to from) span? (from start set-start!) (to end))
(define s (make-span 9 2))
(begin (set-start! s (+ (start s) 1)) (list (start s) (end s)))
; expect: => (3 9)
