; A `require` may choose names and change them. A macro keeps using its own module's names.
; rules: module.scope
; tags: scheme-tools racket
(module tools racket/base
  (provide (except-out (all-defined-out) helper))
  (define (helper x) (* x 2))
  (define one 1)
  (define-syntax-rule (double x) (helper x)))
(require (prefix-in t: 'tools) (only-in 'tools (one uno)))
(define (helper x) 'wrong)
(list (t:double 4) t:one uno)
; expect: => (8 1 1)
