; Clauses are tried in order, and a clause that fails binds nothing for the next.
; rules: match.clause
; tags: scheme-tools racket
(require racket/match)
(define a 'outer)
(define (f v) (match v ((list a 0) (list 'zero a)) ((list _ b) (list a b)) ("text" 1) ('() 2) (_ 3)))
(map f '((1 0) (1 2) "text" () (1 2 3)))
; expect: => ((zero 1) (outer 2) 1 2 3)
