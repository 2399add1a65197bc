; Two lists that look the same are not `eq?`.
; rules: data.equivalence
; tags: scheme-lists
(let ((a (list 1)) (b (list 1))) (list (eq? a b) (eq? a a)))
; expect: => (#f #t)
