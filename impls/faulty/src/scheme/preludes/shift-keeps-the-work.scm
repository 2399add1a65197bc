;; A capture with no abort after it.
(define-syntax shift
  (syntax-rules ()
    ((_ name body ...)
     (call/comp (lambda (work)
                  (let ((name (lambda results (call/prompt (lambda () (apply work results))))))
                    body ...))))))
