;;; Prints the transcript of each of some files, in any Scheme. The file that includes this one
;;; says how that Scheme makes an environment, evaluates a form and writes a result.

(define result-mark (integer->char 31))
(define end-mark (integer->char 30))

(define (show value)
  (unless (unshown? value)
    (display result-mark)
    (write-result value)
    (newline)))

;; The port is the only record of how far the run has got, so a continuation that finishes an
;; earlier form again is followed by the first form that has not been read.
(define (run-forms port environment)
  (let ((form (read port)))
    (unless (eof-object? form)
      (call-with-values (lambda () (evaluate form environment))
                        (lambda results (for-each show results)))
      (run-forms port environment))))

;; The error is shown before anything is unwound. What `after` thunks then print is cut off later.
(define (run-file file)
  (call/cc
    (lambda (stop)
      (with-exception-handler
        (lambda (problem) (show 'error) (stop #f))
        (lambda () (run-forms (open-input-file file) (new-environment file))))))
  (display end-mark))

(for-each run-file files)
