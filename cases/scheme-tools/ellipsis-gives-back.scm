; An ellipsis takes as many items as it can while the rest of the pattern still fits.
; rules: match.ellipsis
; tags: scheme-tools racket
(require racket/match)
(match '(1 2 => 3 => 4) ((list before ... '=> after ...) (list before after)))
(match '(1 2 3) ((list (? number? n) ... last) (list n last)))
(match '(1) ((list a ..2) 'two) (_ 'fewer))
; expect: => ((1 2 => 3) (4))
; expect: => ((1 2) 3)
; expect: => fewer
