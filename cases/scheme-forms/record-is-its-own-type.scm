; A record is not a vector, a pair or a procedure in disguise.
; rules: scheme.record
; tags: scheme-forms r7rs
(define-record-type tag (make-tag) tag?)
(map (lambda (is?) (is? (make-tag))) (list tag? vector? pair? procedure?))
; expect: => (#t #f #f #f)
