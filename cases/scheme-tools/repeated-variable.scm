; A variable that stands twice must match equal values.
; rules: match.pattern
; tags: scheme-tools racket
(require racket/match)
(map (match-lambda ((list a a) 'same) (_ 'different)) '(((1) (1)) (1 2)))
; expect: => (same different)
