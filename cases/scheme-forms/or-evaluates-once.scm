; `or` tests a value and gives it, but evaluates its expression only once.
; rules: scheme.conditional
; tags: scheme-forms
(define n 0)
(or (begin (set! n (+ n 1)) n) 'never)
; expect: => 1
