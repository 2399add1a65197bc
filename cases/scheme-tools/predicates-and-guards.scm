; `?`, `and`, `or`, `not` and `app` combine patterns, and `#:when` tests what they have bound.
; rules: match.pattern match.clause
; tags: scheme-tools racket
(require racket/match)
(define (f v)
  (match v
    ((and n (? number?) (not 0)) #:when (> n 9) 'large)
    ((or (list 'plus x) (list x 'plus)) x)
    ((? string? (app string-length n)) n)
    (_ 'other)))
(map f '(10 3 (plus 1) (2 plus) "abc"))
; expect: => (large other 1 2 3)
