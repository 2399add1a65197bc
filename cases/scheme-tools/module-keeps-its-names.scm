; Only what a module provides is seen outside, and a definition outside changes nothing inside.
; rules: module.scope
; tags: scheme-tools racket
(module counter racket/base
  (provide next (rename-out (step size)))
  (define step 2)
  (define (next n) (+ n step)))
(require 'counter)
(define step 100)
(list (next 1) size step)
; expect: => (3 2 100)
