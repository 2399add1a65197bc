#lang eopl
;; Not loading: `value-of` was never written.

(require "grammar.rkt")

;; run : String -> Value
(define (run text)
  (value-of (parse text) '()))
