; `cdr` gives the very list that `cons` was given, and no copy.
; rules: data.equivalence data.mutation
; tags: scheme-lists
(let ((rest (list 2 3))) (eq? rest (cdr (cons 1 rest))))
; expect: => #t
