; Passing a list does not copy it.
; rules: data.equivalence data.mutation
; tags: scheme-lists
(let ((items (list 1 2))) (eq? items ((lambda (given) given) items)))
; expect: => #t
