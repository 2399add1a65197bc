#lang racket/base
;; Serves the EOPL interpreter in the current folder over konform's batch protocol.
;; The arguments are a folder for compiled code, the file and the entry; the last two may be empty.

(require "instances.rkt" "source.rkt" "transcript.rkt")

;; main : String String String -> Void
(define (main cache file entry)
  (define instantiate
    (with-handlers ([any? (λ (problem) (complain problem) (exit 1))])
      (load-submission (find-entry (given file) (given entry)) cache)))
  (announce "ready")
  (for ([request (in-lines)])
    (define-values (program slice) (parse-request request))
    (answer instantiate program slice)
    (announce "done")))

;; answer : (-> (String Natural -> Any)) String Natural -> Void
;; Prints the transcript of one program.
(define (answer instantiate program slice)
  (define printed (transcript-port (current-output-port)))
  (define result
    (with-handlers ([any? (λ (problem) (complain problem) "error")])
      (isolated
       (λ ()
         (define run (instantiate))
         (parameterize ([current-output-port printed])
           (show-result (run program slice)))))))
  (close-output-port printed)
  (printf "=> ~a\n" result))

;; parse-request : String -> (values String Natural)
;; Loading Racket's JSON library would take longer than a hundred cases. `read` knows the escapes.
(define (parse-request request)
  (define (field name)
    (define in (open-input-string request))
    (regexp-match (format "[{,]\"~a\":" name) in)
    (read in))
  (values (file->text (field "file")) (field "slice")))

;; complain : Any -> Void
(define (complain problem)
  (define message (if (exn? problem) (exn-message problem) (format "raised ~e" problem)))
  ;; The private folder's name means nothing to a student, and differs from run to run.
  (eprintf "~a\n" (regexp-replace* (regexp-quote (path->string (current-directory))) message "")))

;; announce : String -> Void
(define (announce word)
  (printf "#konform ~a\n" word)
  (flush-output))

(define (given argument) (and (not (equal? argument "")) argument))
(define (any? _) #t)

(apply main (vector->list (current-command-line-arguments)))
