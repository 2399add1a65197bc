;;; Runs cases on Guile, each in a module of its own that has the libraries of R7RS.

(read-enable 'r7rs-symbols)

(define files (cdr (command-line)))

(define (new-environment file)
  (let ((module (make-fresh-user-module)))
    (eval '(import (scheme base) (scheme case-lambda) (scheme lazy) (scheme write)
                   (scheme char) (scheme inexact) (scheme read))
          module)
    module))

(define evaluate eval)
(define write-result write)

(define (unshown? value) (or (unspecified? value) (variable? value) (module? value)))

(include "transcript.scm")
