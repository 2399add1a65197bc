; A quotation is not rebuilt each time it is evaluated, as a call of `list` is.
; rules: scheme.quote
; tags: scheme-forms
(define (quoted) '(1 2))
(define (built) (list 1 2))
(list (eq? (quoted) (quoted)) (eq? (built) (built)))
; expect: => (#t #f)
