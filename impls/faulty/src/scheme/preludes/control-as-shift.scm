;; The work is put back on top of a new prompt.
(define-syntax control
  (syntax-rules ()
    ((_ name body ...) (shift-at (default-continuation-prompt-tag) name body ...))))
