;; A host exception can be caught only while the `call/cc` that waits for it is still running.
(define call/cc
  (let ((capture call/cc) (wind dynamic-wind) (apply apply) (error error))
    (lambda (receiver)
      (capture (lambda (resume)
                 (define over #f)
                 (define (escape . results)
                   (when over (error "this continuation's call/cc has returned"))
                   (apply resume results))
                 (wind (lambda () #f)
                       (lambda () (receiver escape))
                       (lambda () (set! over #t))))))))

(define call-with-current-continuation call/cc)
