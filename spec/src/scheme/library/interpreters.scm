;;; What interpreters are written with. The expander rewrites `define-datatype`, `define-type`,
;;; `match` and their kin into uses of these.

(define-syntax local
  (syntax-rules ()
    ((_ (definition ...) body ...) (let () definition ... (let () body ...)))))

;;; Datatypes

(define-syntax %check-field
  (syntax-rules ()
    ((_ variant field passes? value)
     (unless (%keeping-site (passes? value))
       (%wrong-type 'variant (%format "its `~a` to satisfy `~a`" 'field 'passes?) value)))))

(define (list-of passes?)
  (lambda (items)
    (and (list? items) (not (%find-tail (lambda (item) (not (passes? item))) items)))))

(define (maybe passes?) (lambda (value) (or (not value) (passes? value))))
(define (always? value) #t)

(define (or/c . tests)
  (lambda (value)
    (pair? (%find-tail (lambda (test) (if (procedure? test) (test value) (equal? test value)))
                       tests))))

(define-synonym listof list-of)
(define-synonym any/c always?)

;;; Matching

;; Matches a run of at least so many items, the longest that will do. `match-item` gives a list of
;; what an item binds, or #f. `match-rest` takes those lists, last first, and what follows the run.
(define (%match-run match-item least items match-rest)
  (let take ((rest items) (rows '()) (passed '()) (spare (- least)) (halfway items))
    (let ((row (and (pair? rest) (match-item (car rest)))))
      (if row
          ;; Only in a circular list does the walk come round to where it was.
          (and (not (eq? (cdr rest) halfway))
               (take (cdr rest) (cons row rows) (cons rest passed) (+ spare 1)
                     (if (odd? spare) (cdr halfway) halfway)))
          (let give-back ((rest rest) (rows rows) (passed passed) (spare spare))
            (and (>= spare 0)
                 (or (match-rest rows rest)
                     (and (> spare 0)
                          (give-back (car passed) (cdr rows) (cdr passed) (- spare 1))))))))))

(define (%column rows index)
  (%fold (lambda (row column) (cons (list-ref row index) column)) '() rows))

(define-syntax match-lambda
  (syntax-rules () ((_ clause ...) (lambda (value) (match value clause ...)))))

(define-syntax match*
  (syntax-rules ()
    ((_ (value ...) ((pattern ...) body ...) ...)
     (match (list value ...) ((list pattern ...) body ...) ...))))

(define-syntax match-let
  (syntax-rules ()
    ((_ ((pattern value) ...) body ...) (match* (value ...) ((pattern ...) body ...)))))

;;; Errors

(define (errorf who template . operands)
  (raise (%record %error (apply %format #f template operands) '() who (%site) #f)))

(define-synonym exn? error-object?)
(define-synonym exn:fail? error-object?)

;; Racket's `error` takes a template after a symbol.
(define (exn-message object)
  (let ((message (error-object-message object)))
    (if (and (%error-who object) (string? message) (%fits? message (error-object-irritants object)))
        (%format "~a: ~a" (%error-who object)
                 (apply %format #f message (error-object-irritants object)))
        (%describe object))))

(define (%fits? template operands)
  (let scan ((chars (string->list template)) (places 0))
    (cond ((null? chars) (= places (length operands)))
          ((not (eqv? (car chars) #\~)) (scan (cdr chars) places))
          ((null? (cdr chars)) #f)
          ((memv (cadr chars) '(#\a #\s #\v #\e)) (scan (cddr chars) (+ places 1)))
          (else (and (memv (cadr chars) '(#\n #\% #\~)) (scan (cddr chars) places))))))

(define-syntax with-handlers
  (syntax-rules ()
    ((_ ((fits? handler) ...) body ...)
     (%with-handler-table (list (cons fits? handler) ...) (lambda () body ...)))))

(define (%with-handler-table table body)
  (%guard body
          (lambda (object decline)
            (let ((found (%find-tail (lambda (entry) ((car entry) object)) table)))
              (if found ((cdar found) object) (raise object))))))

;;; Printing

(define (print value . port) (apply display (%format "~v" value) port))
(define (println value . port) (apply displayln (%format "~v" value) port))

;;; Tracing

;; How deep the innermost traced call is, and the continuation of its body.
(define %tracing (make-parameter '(-1 . #f)))

;; A tail call of a traced procedure is shown at its caller's depth, and stays a tail call.
(define (%traced name procedure)
  (define (show mark depth text)
    (let ((rule (apply string-append (make-list 5 (string mark #\space)))))
      (display (if (< depth 10)
                   (%format "~a~a\n" (substring rule 0 (+ depth 1)) text)
                   (%format "~a[~a] ~a\n" (substring rule 0 7) depth text)))))
  (define (spaced values)
    (apply string-append (%map (lambda (value) (%format " ~v" value)) values)))
  (define (traced . operands)
    (%call/bare
      (lambda (here)
        (let* ((outer (%tracing))
               (is-tail? (and (cdr outer) (%same-continuation? here (cdr outer))))
               (depth (if is-tail? (car outer) (+ (car outer) 1))))
          (show #\> depth (%format "(~a~a)" name (spaced operands)))
          (if is-tail?
              (apply procedure operands)
              (let* ((result (parameterize ((%tracing (cons depth #f)))
                               (%call/bare
                                 (lambda (inside)
                                   (set-cdr! (%tracing) inside)
                                   (apply procedure operands)))))
                     (text (spaced (%values->list result))))
                (show #\< depth (string-copy text (min 1 (string-length text))))
                result))))))
  (%expect 'trace procedure? "a procedure" procedure)
  traced)

;; Each procedure that `trace` has made, with the one that it stands for.
(define %originals '())

(define (%untraced procedure)
  (let ((found (assq procedure %originals)))
    (if found (cdr found) procedure)))

(define (%trace name procedure)
  (let ((original (%untraced procedure)))
    (set! %originals (cons (cons (%traced name original) original) %originals))
    (caar %originals)))

(define-syntax trace
  (syntax-rules () ((_ name ...) (begin (set! name (%trace 'name name)) ...))))

(define-syntax untrace
  (syntax-rules () ((_ name ...) (begin (set! name (%untraced name)) ...))))

;; Chez Scheme has the name first, and Racket has it after a keyword or not at all.
(define-syntax trace-lambda
  (syntax-rules (#:name)
    ((_ #:name name formals body ...) (%traced 'name (lambda formals body ...)))
    ((_ (formal ...) body ...) (%traced 'lambda (lambda (formal ...) body ...)))
    ((_ name formals body ...) (%traced 'name (lambda formals body ...)))))

(define-syntax trace-define
  (syntax-rules ()
    ((_ (name . formals) body ...) (define name (%traced 'name (lambda formals body ...))))
    ((_ name value) (define name (%traced 'name value)))))

(define-syntax trace-let
  (syntax-rules ()
    ((_ name ((variable value) ...) body ...)
     ((letrec ((name (%traced 'name (lambda (variable ...) body ...)))) name) value ...))))
