; A `force` that is abandoned fixes no value, so the next one starts again. Racket refuses to.
; rules: promise.force
; tags: scheme-callcc unlike-racket
(define leave #f)
(define p (delay (if leave (leave 'left) 'finished)))
(call/cc (lambda (k) (set! leave k) (force p)))
(set! leave #f)
(force p)
; expect: => left
; expect: => finished
