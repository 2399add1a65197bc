; Calling a continuation with several operands returns several values.
; rules: values.pass
; tags: scheme-callcc
(call-with-values (lambda () (call/cc (lambda (k) (k 1 2 3)))) list)
(call-with-values (lambda () (call/cc (lambda (k) (k)))) list)
; expect: => (1 2 3)
; expect: => ()
