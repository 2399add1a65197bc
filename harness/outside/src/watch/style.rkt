#lang racket/base
;; Answers a request to watch the submission while it runs a program.

(require "files.rkt" "instances.rkt" "instrument.rkt" "record.rkt" "transcript.rkt")
(provide answer)

(define rewritten #f)

;; answer : submission (String -> (U String Number #f)) -> Void
;; A request without a program only makes the submission ready, which takes longest.
(define (answer submission field)
  (define (ids name) (map string->number (regexp-match* #rx"[0-9]+" (field name))))
  (define (watch work)
    (start! (ids "watched") (ids "drivers") (field "most_calls") (field "most_reported"))
    (work))
  (unless rewritten (set! rewritten (instrumented submission instrument)))
  (when (field "file")
    ;; How it ends does not matter here: its answers are judged by the cases.
    (with-handlers ([(λ (_) #t) void])
      (parameterize ([current-error-port nowhere])
        (run rewritten (file->text (field "file")) (field "slice") nowhere void watch))))
  (report!))
