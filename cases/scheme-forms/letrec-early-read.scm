; No variable of a `letrec` has a value until all the initialisers are done. Racket assigns each
; in turn.
; rules: scheme.letrec
; tags: scheme-forms unlike-racket error
(letrec ((a (list 1)) (b (car a))) b)
; expect: => error unbound
