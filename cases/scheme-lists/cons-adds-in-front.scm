; `cons` puts an item in front of a list.
; rules: list.build
; tags: scheme-lists
(cons 1 (cons (list 2) (list 3)))
; expect: => (1 (2) 3)
