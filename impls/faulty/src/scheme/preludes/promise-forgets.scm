;; A delayed expression is a bare thunk, with no place for its value.
(define-record-type forgetful-promise (forgetful thunk) forgetful? (thunk forgetful-thunk))

(define-syntax delay
  (syntax-rules ()
    ((_ expression) (make-promise (forgetful (lambda () expression))))))

(define force
  (let ((force force))
    (lambda (promise)
      (let ((content (force promise)))
        (if (forgetful? content) ((forgetful-thunk content)) content)))))
