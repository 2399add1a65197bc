; `<` is strict, and `=` compares numbers.
; rules: int.arithmetic
; tags: scheme-basics
(list (< 1 2) (< 2 2) (< 3 2) (= 2 2) (= 2 3))
; expect: => (#t #f #f #t #f)
