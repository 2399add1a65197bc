;; The value that was tested is not kept, so the expression is run again to get it.
(define-syntax or
  (syntax-rules ()
    ((_) #f)
    ((_ last) last)
    ((_ first more ...) (if first first (or more ...)))))
