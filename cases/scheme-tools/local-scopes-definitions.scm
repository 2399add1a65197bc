; The definitions of a `local` see one another, and are gone after it.
; rules: local.scope
; tags: scheme-tools racket
(require racket/local)
(define side 1)
(list (local ((define (area) (* side side)) (define side 6)) (area)) side)
; expect: => (36 1)
