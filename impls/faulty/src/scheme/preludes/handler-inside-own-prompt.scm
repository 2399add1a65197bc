;; The handler is called before the prompt is popped.
(define call-with-prompt
  (let ((prompting call-with-prompt) (apply apply))
    (define (staying tag thunk handler)
      (prompting tag thunk (lambda operands (staying tag (lambda () (apply handler operands)) handler))))
    staying))
