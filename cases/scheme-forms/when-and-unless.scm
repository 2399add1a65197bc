; Every expression after the test belongs to the body. There is no second branch.
; rules: scheme.conditional
; tags: scheme-forms
(when #f (display "a") (display "b"))
(unless #f (display "c") 'done)
; expect: c
; expect: => done
