; A value that fits no clause is an error.
; rules: match.clause
; tags: scheme-tools racket error
(require racket/match)
(match 5 ((list a) a))
; expect: => error uncaught
