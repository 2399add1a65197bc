; A list that starts with no operator is a list of patterns.
; rules: match.pattern
; tags: scheme-tools guile
(use-modules (ice-9 match))
(define (f v) (match v (('add a b) (+ a b)) (((? symbol? s) rest ...) rest) ((a . b) b) (#(x) x)))
(map f '((add 1 2) (go 1 2) (1 . 2) #(7)))
; expect: => (3 (1 2) 2 7)
