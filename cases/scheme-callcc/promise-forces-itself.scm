; The inner `force` finishes first, so its value stands. Racket refuses to re-enter a promise.
; rules: promise.force
; tags: scheme-callcc unlike-racket
(define started #f)
(define p (delay (if started 'inner (begin (set! started #t) (force p) 'outer))))
(force p)
; expect: => inner
