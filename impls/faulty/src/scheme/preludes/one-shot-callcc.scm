;; The frames are not copied, so the first jump to them uses them up.
(define call/cc
  (let ((capture call/cc) (apply apply) (error error))
    (lambda (receiver)
      (capture (lambda (resume)
                 (define used #f)
                 (receiver (lambda results
                             (when used (error "this continuation has been used"))
                             (set! used #t)
                             (apply resume results))))))))

(define call-with-current-continuation call/cc)
