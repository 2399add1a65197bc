; The parameter after the dot gets whatever operands are left, which may be none.
; rules: scheme.lambda
; tags: scheme-forms
(define (split first . others) (list first others))
(split 1 2 3)
(split 1)
; expect: => (1 (2 3))
; expect: => (1 ())
