; Inside two backquotes, only what is under two commas is evaluated.
; rules: scheme.quote
; tags: scheme-forms
(define n 5)
(equal? `(a `(b ,n ,(c ,n))) '(a `(b ,n ,(c 5))))
; expect: => #t
