; The consumer gets one operand for each value, whether there are several, one or none.
; rules: values.pass
; tags: scheme-callcc
(call-with-values (lambda () (values 1 2)) list)
(call-with-values (lambda () 1) list)
(call-with-values values list)
; expect: => (1 2)
; expect: => (1)
; expect: => ()
