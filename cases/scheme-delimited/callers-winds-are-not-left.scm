; The continuation runs on top of its caller, and so inside the caller's `dynamic-wind`.
; rules: prompt.wind
; tags: scheme-delimited racket
(require racket/control)
(define k (reset (shift k k) (displayln 'resumed)))
(dynamic-wind (lambda () (displayln 'in)) (lambda () (k #f)) (lambda () (displayln 'out)))
; expect: in
; expect: resumed
; expect: out
