; State inside a choice is copied with the continuation. State outside it is shared by both ways.
; rules: prompt.tag
; tags: scheme-delimited guile
(define (with-counter n thunk)
  (call-with-prompt 'next thunk (lambda (k) (with-counter (+ n 1) (lambda () (k n))))))
(define (both-ways thunk)
  (call-with-prompt 'flip thunk (lambda (k) (let ((yes (k #t))) (list yes (k #f))))))
(define (work) (abort-to-prompt 'flip) (abort-to-prompt 'next))
(both-ways (lambda () (with-counter 0 work)))
(with-counter 0 (lambda () (both-ways work)))
; expect: => (0 0)
; expect: => (0 1)
