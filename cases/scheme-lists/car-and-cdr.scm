; `car` gives the first item, and `cdr` the list of the others.
; rules: list.parts
; tags: scheme-lists
(let ((items (list 4 5 6))) (list (car items) (cdr items) (car (cdr (cdr items)))))
; expect: => (4 (5 6) 6)
