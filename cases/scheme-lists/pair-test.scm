; `pair?` is false of the empty list.
; rules: list.null
; tags: scheme-lists
(list (pair? (list 1)) (pair? '()) (pair? 'a))
; expect: => (#t #f #f)
