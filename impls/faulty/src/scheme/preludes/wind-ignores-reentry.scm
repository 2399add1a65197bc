;; Like the host's `try` and `finally`, this sees every way out and only the first way in.
(define dynamic-wind
  (let ((wind dynamic-wind))
    (lambda (before thunk after)
      (before)
      (wind (lambda () #f) thunk after))))
