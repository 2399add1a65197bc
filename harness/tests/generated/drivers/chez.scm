;;; Runs cases on Chez Scheme, each in a copy of its standard environment.

(define files (command-line-arguments))

;; Copying every binding takes far longer than a case does, so only those that it names are copied.
(define (new-environment file)
  (copy-environment (scheme-environment) #t (names-in (open-input-file file))))

(define (names-in port)
  (let more ((names '(quote quasiquote unquote unquote-splicing)))
    (let-values (((kind value start end) (read-token port)))
      (cond ((eq? kind 'eof) names)
            ((symbol? value) (more (cons value (remq value names))))
            (else (more names))))))

;; Chez warns of a call that is sure to fail, and of a cycle that it prints. Neither is an error.
(define (ignoring-warnings procedure)
  (lambda operands
    (with-exception-handler
      (lambda (problem) (unless (warning? problem) (raise-continuable problem)))
      (lambda () (apply procedure operands)))))

(define evaluate (ignoring-warnings interpret))
(define write-result (ignoring-warnings write))

(define (unshown? value) (eq? value (void)))

(include "transcript.scm")
