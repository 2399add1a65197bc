#lang racket/base
;;; Runs cases on Racket, each in a namespace of its own.

(require racket/include)

(define files (vector->list (current-command-line-arguments)))

(define-namespace-anchor here)

;; The namespaces share their instances of the libraries, which are slow to make.
(define (new-environment file)
  (parameterize ((current-namespace (namespace-anchor->empty-namespace here)))
    (for-each namespace-require '(racket/base racket/promise racket/vector))
    (current-namespace)))

;; Each form has a prompt of its own, as it has in `racket -f`. Only an escape crosses that.
(define (evaluate form environment)
  (call-with-continuation-prompt (lambda () (eval form environment))))

(define call/cc call/ec)
(define write-result write)
(define unshown? void?)
(define with-exception-handler call-with-exception-handler)

(include "transcript.scm")
