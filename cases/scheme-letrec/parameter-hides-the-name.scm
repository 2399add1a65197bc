; A parameter hides the name of its own procedure.
; rules: var.lookup letrec.bind
; tags: scheme-letrec
(letrec ((f (lambda (f) (+ f 1)))) (f 4))
; expect: => 5
