#lang racket/base
;; Finds the tables that a submission gives to SLLGEN, and prints each pair as a line of JSON.
;; A last line has the short strings of its code.

(require "instances.rkt")
(provide answer)

;; answer : submission (String -> Any) -> Void
(define (answer submission _field)
  (define modules (map (λ (named) (syntax->datum (cdr named))) (submission-modules submission)))
  (for* ([module modules]
         [call (forms-in module parser-call?)])
    ;; Several modules may each have a `the-grammar`, and the caller means its own.
    (define tables (map (λ (operand) (table operand (cons module modules))) (cdr call)))
    (when (andmap list? tables)
      (write-json tables)
      (newline)))
  (write-json (short-strings-in modules '()))
  (newline))

;; short-strings-in : Any (Listof String) -> (Listof String)
(define (short-strings-in datum found)
  (cond
    [(pair? datum) (short-strings-in (car datum) (short-strings-in (cdr datum) found))]
    [(and (string? datum) (regexp-match? #px"^\\S{3,12}$" datum)) (cons datum found)]
    [else found]))

;; forms-in : Any ((Listof Any) -> Any) -> (Listof Any)
(define (forms-in datum wanted?)
  (cond
    [(not (list? datum)) '()]
    [(and (pair? datum) (wanted? datum)) (list datum)]
    [else (apply append (map (λ (part) (forms-in part wanted?)) datum))]))

(define (parser-call? form)
  (and (memq (car form) '(sllgen:make-string-parser sllgen:make-stream-parser))
       (= (length form) 3)))

;; table : Any (Listof Any) -> Any
;; SLLGEN takes a quotation, or a name that is defined as one.
(define (table operand modules)
  (define (quotation? datum) (and (list? datum) (= (length datum) 2) (eq? (car datum) 'quote)))
  (define (definition? form)
    (and (eq? (car form) 'define)
         (= (length form) 3)
         (eq? (cadr form) operand)
         (quotation? (caddr form))))
  (if (quotation? operand)
      (cadr operand)
      (for/first ([definition (forms-in modules definition?)]) (cadr (caddr definition)))))

;; write-json : Any -> Void
;; A symbol is a string, and a string or a character is {"text": "…"}.
(define (write-json datum)
  (cond
    [(list? datum)
     (display "[")
     (for ([part datum] [place (in-naturals)])
       (unless (zero? place) (display ","))
       (write-json part))
     (display "]")]
    [(char? datum) (write-json (string datum))]
    [(string? datum)
     (display "{\"text\":")
     (write-json-string datum)
     (display "}")]
    [else (write-json-string (format "~a" datum))]))

(define (write-json-string text)
  (display "\"")
  (for ([character text])
    (define code (char->integer character))
    (if (or (< code 32) (memv character '(#\" #\\)))
        (printf "\\u~a" (substring (number->string (+ #x10000 code) 16) 1))
        (display character)))
  (display "\""))
