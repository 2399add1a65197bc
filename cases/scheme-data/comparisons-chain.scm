; A comparison holds only if it holds of each neighbouring pair.
; rules: data.integer
; tags: scheme-data
(list (< 1 2 3) (< 1 3 2) (= 2 2 3) (- 5) (- 10 1 2) (*))
; expect: => (#t #f #f -5 7 1)
