; A stream defined in terms of itself works because each tail waits until it is forced.
; rules: promise.force macro.match
; tags: scheme-classics
(define-syntax link (syntax-rules () ((_ head tail) (cons head (delay tail)))))
(define (doubled s) (link (* 2 (car s)) (doubled (force (cdr s)))))
(define powers (link 1 (doubled powers)))
(do ((n 0 (+ n 1)) (s powers (force (cdr s)))) ((= n 10) (car s)))
; expect: => 1024
