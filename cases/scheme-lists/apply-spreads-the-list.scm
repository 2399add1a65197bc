; `apply` calls a closure or a primitive with the items of a list as its operands.
; rules: call.apply
; tags: scheme-lists
(list (apply (lambda (a b) (- a b)) (list 7 2)) (apply - (list 9 1)))
; expect: => (5 8)
