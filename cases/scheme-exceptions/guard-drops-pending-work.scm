; The clause's value is that of the whole `guard`, even for a continuable raise.
; rules: exception.guard
; tags: scheme-exceptions raises
(+ 1 (guard (e ((number? e) e)) (* 100 (raise-continuable 5))))
; expect: => 6
