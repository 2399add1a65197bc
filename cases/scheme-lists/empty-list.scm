; There is one empty list, however it is come by.
; rules: list.null
; tags: scheme-lists
(list (list) (null? (list)) (null? (cdr (list 1))))
; expect: => (() #t #t)
