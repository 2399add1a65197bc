;; The prompt is never set.
(define-syntax reset (syntax-rules () ((_ body ...) (let () body ...))))
