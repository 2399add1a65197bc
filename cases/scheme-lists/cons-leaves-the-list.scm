; `cons` makes a new pair, and does not change the list that it is given.
; rules: list.build
; tags: scheme-lists
(let ((rest (list 2 3))) (let ((all (cons 1 rest))) (list all rest)))
; expect: => ((1 2 3) (2 3))
