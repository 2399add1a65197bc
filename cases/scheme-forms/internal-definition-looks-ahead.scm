; A definition is in scope in the whole body, so an earlier procedure sees it and not the global.
; rules: scheme.body
; tags: scheme-forms
(define limit 'outer)
(let ()
  (define (get) limit)
  (define limit 'inner)
  (get))
; expect: => inner
