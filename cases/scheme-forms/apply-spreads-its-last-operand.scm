; `apply` spreads only its last operand, and can apply itself.
; rules: scheme.lambda
; tags: scheme-forms
(apply list 1 '(2) '(3 4))
(apply apply (list + 1 '(2 3)))
; expect: => (1 (2) 3 4)
; expect: => 6
