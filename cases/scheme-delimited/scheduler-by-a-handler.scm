; The handler holds the queue. A thread that yields or forks goes to the back of it.
; rules: prompt.tag
; tags: scheme-delimited guile
(define (schedule queue)
  (unless (null? queue)
    (schedule
      (call-with-prompt 'thread
        (lambda () ((car queue)) (cdr queue))
        (lambda (k . children) (append (cdr queue) children (list (lambda () (k #f)))))))))
(define (fork thunk) (abort-to-prompt 'thread thunk))
(define (worker name)
  (lambda () (for-each (lambda (n) (display name) (display n) (abort-to-prompt 'thread)) '(1 2))))
(schedule (list (lambda () (fork (worker 'a)) (fork (worker 'b)) (display 'main))))
; expect: a1a2b1mainb2
