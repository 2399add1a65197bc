;; The work is put back with no prompt under it.
(define-syntax shift
  (syntax-rules ()
    ((_ name body ...) (control-at (default-continuation-prompt-tag) name body ...))))
