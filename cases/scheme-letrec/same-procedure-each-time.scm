; Each use of a `letrec` name gives the same procedure.
; rules: scheme.letrec data.equivalence
; tags: scheme-letrec
(letrec ((self (lambda () self))) (eq? self (self)))
; expect: => #t
