;; The prompt is popped to find the work, and is not pushed again for the body.
(define-syntax reset reset0)
(define-syntax shift shift0)
