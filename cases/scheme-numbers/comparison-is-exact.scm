; An integer is not rounded to be compared with a float.
; rules: number.float
; tags: scheme-numbers big-integers
(define big (expt 2 53))
(list (= big (exact->inexact big)) (= (+ big 1) (exact->inexact big)) (< 1/3 0.3333333333333333))
; expect: => (#t #f #f)
