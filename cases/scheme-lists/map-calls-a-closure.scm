; `map` calls a closure on each item, and keeps the results in the order of the items.
; rules: data.traversal
; tags: scheme-lists
(let ((step 10)) (map (lambda (n) (- n step)) (list 13 11 12)))
; expect: => (3 1 2)
