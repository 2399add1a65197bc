; An effect handler keeps the state in its own parameter, and sets its prompt again to resume.
; rules: prompt.tag
; tags: scheme-delimited guile
(define (with-state state thunk)
  (call-with-prompt 'state
    thunk
    (lambda (k . new)
      (with-state (if (null? new) state (car new)) (lambda () (k state))))))
(define (get) (abort-to-prompt 'state))
(define (put new) (abort-to-prompt 'state new))
(with-state 1 (lambda () (put (+ (get) 1)) (let ((inner (with-state 50 get))) (list inner (get)))))
; expect: => (50 2)
