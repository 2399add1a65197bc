; A thread that pauses is only a continuation in a queue.
; rules: callcc.reenter
; tags: scheme-classics
(define ready '())
(define (enqueue! thunk) (set! ready (append ready (list thunk))))
(define (run-next) (let ((next (car ready))) (set! ready (cdr ready)) (next)))
(define (pause) (call/cc (lambda (k) (enqueue! (lambda () (k #f))) (run-next))))
(define (start! name turns)
  (enqueue! (lambda () (do ((n 0 (+ n 1))) ((= n turns) (run-next)) (display name) (pause)))))
(start! "a" 3)
(start! "b" 1)
(start! "c" 2)
(do () ((null? ready) 'idle) (pause))
; expect: abcaca
; expect: => idle
