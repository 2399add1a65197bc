; Each call makes a new location, which only the closures from that call share.
; rules: scheme.set
; tags: scheme-forms
(define (counter) (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
(define a (counter))
(define b (counter))
(begin (a) (a) (b) (a))
; expect: => 3
