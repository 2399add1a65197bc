; The first clause that can take the operands runs, even if a later one fits exactly.
; rules: scheme.lambda
; tags: scheme-forms
(define pick (case-lambda ((a) 'one) ((a . more) 'many) ((a b) 'two) (() 'none)))
(list (pick) (pick 1) (pick 1 2))
; expect: => (none one many)
