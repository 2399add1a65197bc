; A `guard` that holds a malformed form never starts, so it cannot catch the error.
; rules: read.error
; tags: scheme-reader raises error
(guard (e (#t 'caught)) (let ((a)) a))
; expect: => error syntax
