; A procedure may mention a name that is not defined yet. It matters only when the mention runs.
; rules: scheme.define
; tags: scheme-forms
(define (outer) (inner))
(define (inner) 'found)
(outer)
; expect: => found
