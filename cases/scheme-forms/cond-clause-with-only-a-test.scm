; A clause with nothing after its test gives the value of the test.
; rules: scheme.conditional
; tags: scheme-forms
(cond ((memv 9 '(1 2))) ((memv 2 '(1 2 3))) (else 'none))
; expect: => (2 3)
