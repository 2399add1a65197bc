#lang racket/base
;; Reads a file that DrRacket saved in its own format, as it does one with a picture or a comment box.

(require wxme)
(provide copy-text)

;; copy-text : Input-Port Output-Port -> Void
(define (copy-text file out)
  (parameterize ([unknown-extensions-skip-enabled #t])
    (for ([item (in-port read-char-or-special (wxme-port->port file #f))])
      (cond
        [(char? item) (write-char item out)]
        [(special-comment? item) (write-string " " out)]
        [(number? item) (write item out)]
        [else (write-string " 'picture " out)]))))
