#lang racket/base
;; Puts what an EOPL interpreter returns and prints into the notation of konform's transcripts.

(provide show-result transcript-port)

;; show-result : Any -> String
;; The book's scheduler returns the final answer as it stands, also when no thread has set it.
(define (show-result value)
  (if (eq? value 'uninitialized) "error deadlock" (show value)))

;; show : Any -> String
(define (show value)
  (cond
    [(variant value) => (λ (parts) (show-variant (car parts) (cdr parts)))]
    [(list? value) (show-list value)]
    [(mpair? value) (show (cons (mcar value) (immutable (mcdr value))))]
    [(procedure? value) "<proc>"]
    [else (format "~s" value)]))

(define (immutable value)
  (if (mpair? value) (cons (mcar value) (immutable (mcdr value))) value))

;; variant : Any -> (U (Pairof String (Listof Any)) #f)
;; The name and fields of a struct, of one that was printed and read back, or of a tagged list.
(define (variant value)
  (define parts
    (cond
      [(struct? value) (vector->list (struct->vector value))]
      [(vector? value) (vector->list value)]
      [else value]))
  (define name (and (list? parts) (pair? parts) (symbol? (car parts)) (symbol->string (car parts))))
  (and name
       (regexp-match? #rx"^struct:|-val$" name)
       (cons (regexp-replace* #rx"^struct:(an?-)?|-?(val|value|v)$" (string-downcase name) "")
             (cdr parts))))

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
    [(= (length fields) 1) (show (car fields))]
    [else (format "<~a>" name)]))

;; elements : String (Listof Any) -> (U (Listof Any) #f)
;; The elements of a list made of the interpreter's own pairs and empty list.
(define (elements name fields)
  (define (rest-of tail)
    (define parts (variant tail))
    (and parts (elements (car parts) (cdr parts))))
  (cond
    [(regexp-match? #rx"^(empty|null|nil)" name) '()]
    [(and (equal? name "list") (= (length fields) 1) (list? (car fields))) (car fields)]
    [(and (regexp-match? #rx"^(pair|cons|list)" name) (= (length fields) 2) (rest-of (cadr fields)))
     => (λ (rest) (cons (car fields) rest))]
    [else #f]))

(define (show-list items)
  (define text (open-output-string))
  (for ([item items] [place (in-naturals)])
    (fprintf text (if (zero? place) "~a" ",~a") (show item)))
  (format "[~a]" (get-output-string text)))

;; transcript-port : Output-Port -> Output-Port
;; Passes each line on to `out` as soon as it is whole, so that a timeout loses none.
(define (transcript-port out)
  (define line (open-output-bytes))
  (define (take-line) (bytes->string/utf-8 (get-output-bytes line #t) #\uFFFD))
  (define (end-line)
    (write-string (tidy (take-line)) out)
    (flush-output out))
  (define (accept bytes start end . _flags)
    (for ([byte (in-bytes bytes start end)])
      (if (= byte (char->integer #\newline)) (end-line) (write-byte byte line)))
    ;; An endless line must meet konform's limit on output, and not fill the memory.
    (when (> (file-position line) 65536) (write-string (take-line) out))
    (- end start))
  (define (close) (when (positive? (file-position line)) (end-line)))
  (make-output-port 'transcript always-evt accept close))

;; tidy : String -> String
;; A printed line as the transcript has it, with its line end, or nothing if it is noise.
(define (tidy line)
  (define kept (regexp-replace* #px"\"?(?i:end of (?:the )?computation)[.!]*\"?\\s*" line ""))
  (cond
    [(regexp-match? #px"^\\s*$" kept) ""]
    [else (string-append (or (printed-value kept) kept) "\n")]))

;; printed-value : String -> (U String #f)
;; The value on a line such as `#(struct:num-val 5)`.
(define (printed-value line)
  (and (regexp-match? #px"^#?\\((struct:\\S+|\\S+-val)[ )]" line)
       (with-handlers ([exn:fail:read? (λ (_) #f)])
         (define in (open-input-string (regexp-replace* #rx"#<[^>]*>" line "opaque")))
         (define value (read in))
         (and (eof-object? (read in)) (show value)))))
