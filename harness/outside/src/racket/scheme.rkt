#lang racket/base
;; Puts the values of an interpreter of Scheme into the notation of `write`.

(require "files.rkt" (only-in "values.rkt" variant))
(provide show-datum)

(struct word (text) #:property prop:custom-write (λ (it out _) (write-string (word-text it) out)))

;; show-datum : Any -> String
;; Racket labels a cycle as Scheme does, so the value is copied with all its sharing.
(define (show-datum value)
  (define copies (make-hasheq))
  (define (copy value)
    (define (fill! blank fill) (hash-set! copies value blank) (fill blank) blank)
    (define (pair first rest)
      (fill! (mcons #f #f) (λ (it) (set-mcar! it (copy first)) (set-mcdr! it (copy rest)))))
    (define parts
      (and (or (struct? value) (memq (head-of value) '(closure prim-proc))) (name+fields value)))
    (cond
      [(hash-ref copies value #f)]
      [(void? value) (word "#<unspecified>")]
      [(continuation? value) (word "#<continuation>")]
      [(or (procedure? value) (eq? value '<interpreter-procedure>)) (word "#<procedure>")]
      [(and parts (regexp-match? #rx"^k($|-)|cont" (car parts))) (word "#<continuation>")]
      [(and parts (regexp-match? #rx"proc|clos|fun|prim|lambda" (car parts))) (word "#<procedure>")]
      [(and parts (= (length parts) 2)) (copy (cadr parts))]
      [(pair? value) (pair (car value) (cdr value))]
      [(mpair? value) (pair (mcar value) (mcdr value))]
      [(vector? value)
       (fill! (make-vector (vector-length value))
              (λ (it)
                (for ([item (in-vector value)] [place (in-naturals)])
                  (vector-set! it place (copy item)))))]
      [else value]))
  (parameterize ([print-mpair-curly-braces #f] [print-graph #f])
    (format "~s" (copy value))))

(define (name+fields value)
  (if (pair? value) (and (list? value) (pair? (cdr value)) (list "closure")) (variant value)))
