; Variants are compared and printed by their fields.
; rules: datatype.value
; tags: scheme-tools racket
(require (only-in eopl define-datatype))
(define-datatype tree tree? (none) (node (name string?) (next tree?)))
(list (equal? (node "a" (none)) (node "a" (none))) (equal? (node "a" (none)) (node "b" (none))))
(node "a" (none))
; expect: => (#t #f)
; expect: => #(struct:node "a" #(struct:none))
