; The body of a clause is in tail position.
; rules: match.clause
; tags: scheme-tools racket deep
; heap: 2048
(require racket/match)
(define (run v) (match v (`(count 0) 'done) (`(count ,n) #:when (> n 0) (run `(count ,(- n 1))))))
(run '(count 5000))
; expect: => done
