; A primitive's error that passes through a `guard` is still reported as what it was.
; rules: exception.uncaught
; tags: scheme-exceptions raises error
(guard (e ((symbol? e) 'never)) (quotient 1 0))
; expect: => error divide-by-zero
