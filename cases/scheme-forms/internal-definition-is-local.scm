; A definition in a body makes a new variable, and leaves the global of that name alone.
; rules: scheme.body
; tags: scheme-forms
(define n 'outer)
(define (f) (define n 'inner) n)
(list (f) n)
; expect: => (inner outer)
