; `exit` runs the `after` thunks on both sides of a prompt.
; rules: prompt.escape
; tags: scheme-delimited konform-only
(define (leaving name thunk) (dynamic-wind void thunk (lambda () (displayln name))))
(leaving 'outer (lambda () (reset (leaving 'inner exit))))
'never
; expect: inner
; expect: outer
