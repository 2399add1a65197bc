; A `guard` does not protect its own clauses.
; rules: exception.guard
; tags: scheme-exceptions raises
(guard (e (#t (list 'outer e)))
  (guard (e ((eq? e 'first) (raise 'second)) (else 'inner))
    (raise 'first)))
; expect: => (outer second)
