; The value is computed once, however many clauses look at it.
; rules: match.clause
; tags: scheme-tools racket
(require racket/match)
(match (begin (displayln 'once) '(1 . 2)) ((list a) a) ((vector a b) a) ((cons a b) (+ a b)))
; expect: once
; expect: => 3
