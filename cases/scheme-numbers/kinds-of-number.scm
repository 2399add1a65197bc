; A whole float is an integer, and an infinity is a number but not a rational one.
; rules: number.float
; tags: scheme-numbers
(map (lambda (n) (list (integer? n) (rational? n) (exact? n))) '(2 2.0 1/2 0.5 +inf.0))
; expect: => ((#t #t #t) (#t #t #f) (#f #t #t) (#f #t #f) (#f #f #f))
