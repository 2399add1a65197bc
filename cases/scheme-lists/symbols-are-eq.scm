; Symbols of the same spelling are `eq?`.
; rules: data.equivalence
; tags: scheme-lists
(list (eq? 'red (car '(red green))) (eq? 'red 'green))
; expect: => (#t #f)
