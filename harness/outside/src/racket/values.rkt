#lang racket/base
;; Puts the values of an EOPL interpreter into the notation of konform's transcripts.

(require "files.rkt")
(provide show show-result variant finder-of)

;; show-result : Any -> String
;; The book's scheduler returns the final answer as it stands, also when no thread has set it.
(define (show-result value)
  (cond
    [(eq? value 'uninitialized) "error deadlock"]
    [(and (or (string? value) (symbol? value))
          (regexp-match? #px"^\\W*(?i:proc|procedure|closure|function)\\b" (format "~a" value)))
     "<proc>"]
    [else (show value)]))

;; show : Any -> String
(define (show value)
  (cond
    [(variant value) => (λ (parts) (show-variant (car parts) (cdr parts)))]
    [(mpair? value) (show (immutable value))]
    ;; A list with names in it is no value of the language, but a type or a tree.
    [(and (list? value) (not (has-names? value))) (show-list value)]
    [(procedure? value) "<proc>"]
    [else (format "~s" value)]))

(define (immutable value)
  (if (mpair? value) (cons (mcar value) (immutable (mcdr value))) value))

(define (has-names? value)
  (or (symbol? value) (and (list? value) (not (variant value)) (ormap has-names? value))))

;; variant : Any -> (U (Pairof String (Listof Any)) #f)
;; The name and fields of a struct, of one that was printed and read back, or of a tagged list.
(define (variant value)
  (define parts
    (cond
      [(struct? value) (vector->list (struct->vector value))]
      [(vector? value) (vector->list value)]
      [else value]))
  (define name (and (list? parts) (head-of parts) (string-downcase (symbol->string (car parts)))))
  (and name
       (or (regexp-match? #rx"^struct:|-val$" name)
           (and (regexp-match? #rx"^(closure|proc|procedure)$" name) (pair? (cdr parts)))
           (and (regexp-match? #rx"^(num|number|int|bool|boolean)$" name)
                (= (length parts) 2)
                (or (number? (cadr parts)) (boolean? (cadr parts)))))
       (cons (regexp-replace* #rx"^struct:(an?-)?|-?(val|value|v)$" name "") (cdr parts))))

;; show-variant : String (Listof Any) -> String
(define (show-variant name fields)
  (define (named? pattern) (regexp-match? pattern name))
  (cond
    [(named? #rx"proc|clos|fun") "<proc>"]
    [(named? #rx"^(cont|k$)") "<continuation>"]
    [(named? #rx"^(ref|loc)") "<ref>"]
    [(named? #rx"mutex") "<mutex>"]
    [(elements name fields) => show-list]
    [(named? #rx"pair|cons") "<pair>"]
    [(or (= (length fields) 1) (and (named? #rx"^answer$") (pair? fields))) (show (car fields))]
    [else (format "<~a>" name)]))

;; elements : String (Listof Any) -> (U (Listof Any) #f)
;; The elements of a list made of the interpreter's own pairs and empty list.
(define (elements name fields)
  (define (of value)
    (cond
      [(variant value) => (λ (parts) (elements (car parts) (cdr parts)))]
      [(mpair? value) (of (immutable value))]
      [(pair? value) (before (car value) (cdr value))]
      [else (and (null? value) '())]))
  (define (before first rest)
    (define others (of rest))
    (and others (cons first others)))
  (cond
    [(regexp-match? #rx"^(the-)?(empty|null|nil)" name) '()]
    [(not (regexp-match? #rx"^(pair|cons|list|non-?empty)" name)) #f]
    [(= (length fields) 2) (before (car fields) (cadr fields))]
    [(not (= (length fields) 1)) #f]
    ;; A pair may keep its two halves in a Racket list.
    [(and (regexp-match? #rx"^pair" name) (list? (car fields)) (= (length (car fields)) 2))
     (apply before (car fields))]
    [else (of (car fields))]))

(define (show-list items) (format "[~a]" (join (map show items) ",")))

;; finder-of : Any String -> (U (Any -> Any) #f)
;; Given what an interpreter returns for the program `literal`, a procedure that takes the value out
;; of any answer of that shape: a value with its store or its type, or a value written as a string.
(define (finder-of answer literal)
  (define (parts-of value)
    (cond
      [(variant value)]
      [(pair? value) (list "pair" (car value) (cdr value))]
      [(vector? value) (cons "vector" (vector->list value))]
      [else '(#f)]))
  (define shape (parts-of answer))
  (define (finder-at place)
    (define inner (finder-of (list-ref shape place) literal))
    (and inner
         (λ (value)
           (define parts (parts-of value))
           (if (and (equal? (car parts) (car shape)) (= (length parts) (length shape)))
               (inner (list-ref parts place))
               value))))
  (cond
    [(equal? (show answer) literal) values]
    [(equal? answer literal) (λ (value) (if (string? value) (text value) value))]
    [else (ormap finder-at (cdr (build-list (length shape) values)))]))

;; What is shown as the string, without quotes.
(define (text string)
  (if (equal? (show-result string) "<proc>") string (verbatim string)))

(struct verbatim (string)
  #:property prop:custom-write (λ (it out _) (write-string (verbatim-string it) out)))
