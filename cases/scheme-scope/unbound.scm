; A name that nothing binds is an error.
; rules: var.unbound
; tags: scheme-scope error
(+ 1 nowhere)
; expect: => error unbound
