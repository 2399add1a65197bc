; Each choice leaves a continuation behind, and a failure goes back to the newest.
; rules: callcc.reenter
; tags: scheme-classics
(define retries '())
(define (fail)
  (let ((retry (car retries))) (set! retries (cdr retries)) (retry #f)))
(define (choose options)
  (cond ((null? options) (fail))
        ((call/cc (lambda (k) (set! retries (cons k retries)) #t)) (car options))
        (else (choose (cdr options)))))
(let* ((a (choose '(2 3 4 5 6))) (b (choose '(4 5 6 7 8))))
  (if (= (* a b) 24) (list a b) (fail)))
(fail)
(fail)
; expect: => (3 8)
; expect: => (4 6)
; expect: => (6 4)
