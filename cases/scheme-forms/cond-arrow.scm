; `=>` hands the value of the test to a procedure.
; rules: scheme.conditional
; tags: scheme-forms
(cond ((assq 'z '((a 1))) => car) ((assq 'b '((a 1) (b 2))) => cadr) (else 'none))
; expect: => 2
