; The handler is in tail position, so one that sets the prompt again and resumes is a loop.
; rules: prompt.space
; tags: scheme-delimited guile deep
; heap: 2048
(define (count-aborts thunk count)
  (call-with-prompt 'tick thunk (lambda (k) (count-aborts (lambda () (k count)) (+ count 1)))))
(count-aborts (lambda () (let loop () (if (< (abort-to-prompt 'tick) 5000) (loop) 'done))) 0)
; expect: => done
