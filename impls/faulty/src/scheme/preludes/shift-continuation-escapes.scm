;; The captured work replaces that of its caller.
(define-syntax shift
  (syntax-rules ()
    ((_ name body ...)
     (let ((tag (default-continuation-prompt-tag)))
       (shift-at tag work
         (let ((name (lambda results (shift-at tag caller (apply work results)))))
           body ...))))))
