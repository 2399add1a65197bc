; `null?` takes any value, and is true of the empty list alone.
; rules: list.null
; tags: scheme-lists
(list (null? '()) (null? (list '())) (null? 0) (null? #f))
; expect: => (#t #f #f #f)
