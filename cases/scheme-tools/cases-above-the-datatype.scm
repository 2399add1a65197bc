; A procedure may stand above the datatype, and a variant or a variable may have a keyword's name.
; rules: datatype.cases
; tags: scheme-tools konform-only
(define (run match) (cases match match (local (n) n) (test () (run (local 7)))))
(define-datatype match match? (local (n number?)) (test))
(run (test))
; expect: => 7
