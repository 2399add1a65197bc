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

(define evaluate eval)
(define write-result write)
(define unshown? void?)
(define with-exception-handler call-with-exception-handler)

(include "transcript.scm")
