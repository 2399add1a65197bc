; The answer of the `reset` is a procedure that waits for the state, so nothing is ever assigned.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(define (get) (shift k (lambda (state) ((k state) state))))
(define (put new) (shift k (lambda (state) ((k #f) new))))
(define (run thunk state) ((reset (let ((value (thunk))) (lambda (state) (list value state)))) state))
(run (lambda () (put (+ (get) 1)) (put (* (get) 10)) 'result) 4)
; expect: => (result 50)
