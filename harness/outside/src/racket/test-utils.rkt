#lang racket/base
;; Stands in for `eopl/tests/private/utils`, which Racket's own distribution has and Debian's lacks.

(require rackunit (for-syntax racket/base))
(provide (all-from-out rackunit) check-error define-syntax define-syntax-rule syntax-rules)

(define-syntax-rule (check-error expression message)
  (check-exn (regexp (string-append "^" (regexp-quote message) "$")) (λ () expression)))
