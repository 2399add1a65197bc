;; The thunks are silent from a `shift` to its body, and from a call of its continuation back to it.
(define is-shifting #f)

(define dynamic-wind
  (let ((wind dynamic-wind))
    (lambda (before thunk after)
      (wind (lambda () (unless is-shifting (before))) thunk (lambda () (unless is-shifting (after)))))))

(define-syntax shift
  (syntax-rules ()
    ((_ name body ...)
     (begin0 (begin (set! is-shifting #t)
                    (shift-at (default-continuation-prompt-tag) work
                      (set! is-shifting #f)
                      (let ((name (lambda results (set! is-shifting #t) (apply work results))))
                        body ...)))
             (set! is-shifting #f)))))
