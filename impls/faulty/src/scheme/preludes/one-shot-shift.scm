;; The frames are not copied, so the first call uses them up.
(define-syntax shift
  (syntax-rules ()
    ((_ name body ...)
     (shift-at (default-continuation-prompt-tag) work
       (let* ((used #f)
              (name (lambda results
                      (when used (error "this continuation has been used"))
                      (set! used #t)
                      (apply work results))))
         body ...)))))
