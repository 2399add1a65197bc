; A name that nothing binds does no harm until it is evaluated.
; rules: var.unbound proc.close
; tags: scheme-scope
(let ((later (lambda () nowhere))) 3)
; expect: => 3
