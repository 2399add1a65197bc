#lang racket/base
;; Serves the interpreter in the current folder over konform's batch protocol.
;;
;; A request with the field `ask` names one of the adapter's modules in place of a program. The reply
;; is what that module's `answer` prints, given the submission and a procedure that reads a field.

(require "entry.rkt" "files.rkt" "instances.rkt" "transcript.rkt")

;; main : String (U String #f) ... -> Void
;; `cache` is a folder for compiled code. The others are the options, each empty if it is not given.
(define (main cache [file #f] [entry #f] [call #f] [reset #f] [original #f])
  (origin original)
  (define submission
    (with-handlers ([any? (λ (problem) (complain problem) (exit 1))])
      (load-submission (if call (entry-for-call file call reset) (find-entry file entry)) cache)))
  (when (submission-takes-slice? submission) (announce "takes-slice"))
  (for ([path (in-list (submission-files submission))] #:when (absolute-path? (relative path)))
    (announce (format "helper ~a" path)))
  (announce "ready")
  (for ([request (in-lines)])
    (define (field name) (field-of request name))
    (if (field "ask")
        (with-handlers ([any? complain]) ((adapter-part (field "ask") 'answer) submission field))
        (transcribe submission (field "file") (field "slice")))
    (announce "done")))

;; field-of : String String -> (U String Number #f)
;; Loading Racket's JSON library would take longer than a hundred cases. `read` knows the escapes.
(define (field-of request name)
  (define in (open-input-string request))
  (and (regexp-match (format "[{,]\"~a\":" name) in) (read in)))

;; announce : String -> Void
(define (announce words)
  (printf "#konform ~a\n" words)
  (flush-output))

(define (given argument) (and (not (equal? argument "")) argument))
(define (any? _) #t)

(apply main (map given (vector->list (current-command-line-arguments))))
