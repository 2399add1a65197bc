;; The prompt is found, and never popped.
(define-syntax shift0
  (syntax-rules ()
    ((_ name body ...) (shift-at (default-continuation-prompt-tag) name body ...))))
