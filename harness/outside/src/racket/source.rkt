#lang racket/base
;; Reads a submission's files: finds the entry, and adapts a module so that the entry can be called.

;; Under its own name, it would clash with the binding that the student's language gives it.
(require (only-in racket/base [#%provide konform-provide]))
(provide (struct-out entry) find-entry file->text read-module export-entry without-self-tests)

;; The procedure that takes a program's text: its file, its name, and its parameters' names if plain.
(struct entry (file name parameters))

;; find-entry : (U String #f) (U String #f) -> entry
(define (find-entry file-name entry-name)
  (define names (if entry-name (list (string->symbol entry-name)) '(run eval)))
  (define files (if file-name (files-named file-name) (source-files)))
  (define unreadable '())
  (define (entries-in file)
    (with-handlers ([exn:fail? (λ (problem) (set! unreadable (cons problem unreadable)) '())])
      (defined-entries file names)))
  (define found (apply append (map entries-in files)))
  (cond
    [(pair? found) (likeliest found names)]
    [(pair? unreadable) (raise (car unreadable))]
    ;; The named file may import its entry.
    [file-name (entry (car files) (car names) '())]
    [else (fail "no .rkt or .scm file defines `~a`" (join names "` or `"))]))

;; source-files : -> (Listof Path)
(define (source-files)
  (for/list ([path (submitted-files)] #:when (regexp-match? #rx"[.](?i:rkt|scm|ss)$" path))
    path))

(define (submitted-files)
  (define (wanted? path) (not (regexp-match? #rx"^([.#]|compiled$|__MACOSX$)" (name-of path))))
  (for/list ([path (in-directory (current-directory) wanted?)]
             #:when (and (wanted? path) (file-exists? path)))
    path))

;; files-named : String -> (Listof Path)
;; Students zip the enclosing folder, and their machines ignore case.
(define (files-named name)
  (define ending (regexp (format "(?i:/~a)$" (regexp-quote name))))
  (define found (filter (λ (path) (regexp-match? ending path)) (submitted-files)))
  (cond
    [(file-exists? name) (list (simplify-path (path->complete-path name)))]
    [(pair? found) found]
    [else (fail "there is no file named ~a" name)]))

;; defined-entries : Path (Listof Symbol) -> (Listof entry)
(define (defined-entries file names)
  (define mention (regexp (join (map (λ (name) (regexp-quote (symbol->string name))) names) "|")))
  (define text (file->text file))
  ;; DrRacket saves a file that has pictures in a format that only its reader can search.
  (define forms
    (if (or (regexp-match? mention text) (regexp-match? #rx"^#reader" text))
        (map syntax->datum (module-body (read-module file)))
        '()))
  (for*/list ([form forms]
              [head (in-value (definition-head form))]
              #:when (and head (memq (car head) names))
              ;; Without parameters, it is a prompt or a test runner.
              #:unless (null? (cdr head)))
    (entry file (car head) (symbols-in (cdr head)))))

;; definition-head : Any -> (U (Pairof Symbol Any) #f)
;; The name that a form defines, and its parameters, or #f for them if it is no plain procedure.
(define (definition-head form)
  (and (list? form)
       (>= (length form) 3)
       (memq (car form) '(define define/contract define/match))
       (let ([target (cadr form)] [value (caddr form)])
         (cond
           [(pair? target) (and (symbol? (car target)) target)]
           [(and (pair? value) (memq (car value) '(lambda λ)) (pair? (cdr value)))
            (cons target (cadr value))]
           [else (cons target #f)]))))

;; likeliest : (Listof entry) (Listof Symbol) -> entry
;; Guessing between equals could grade a draft or the handout, so that is an error.
(define (likeliest entries names)
  (define (file-name it) (path->string (name-of (entry-file it))))
  (define preferences
    (list (λ (it) (if (regexp-match? #rx"(?i:test)" (file-name it)) 1 0))
          ;; The book has `top-interp.scm` beside its variant, `top-interp-registers.scm`.
          (λ (it)
            (if (regexp-match? #rx"^(?i:top|main)[-.]" (file-name it))
                (string-length (file-name it))
                +inf.0))
          (λ (it) (length (explode-path (entry-file it))))
          (λ (it) (- (length (memq (entry-name it) names))))))
  (define best
    (for/fold ([entries entries]) ([cost preferences])
      (define least (apply min (map cost entries)))
      (filter (λ (it) (= (cost it) least)) entries)))
  (unless (andmap (λ (it) (equal? (entry-file it) (entry-file (car best)))) best)
    (fail "several files define `~a`: ~a. Keep one, or name the file to load"
          (entry-name (car best))
          (join (map entry-file best) ", ")))
  (car best))

;; read-module : Path -> Syntax
;; A file with no `#lang` line and no `module` form was written with EOPL chosen in DrRacket.
(define (read-module file)
  (define in (open-input-string (file->text file)))
  (port-count-lines! in)
  (define forms
    (parameterize ([read-accept-reader #t] [read-accept-lang #t])
      (for/list ([form (in-port (λ (in) (read-syntax file in)) in)]) form)))
  (define (module? form) (and (pair? (syntax-e form)) (eq? (syntax-e (car (syntax-e form))) 'module)))
  (define parts
    (if (and (pair? forms) (module? (car forms)))
        (cdr (syntax->list (car forms)))
        (list* 'submission 'eopl forms)))
  (datum->syntax #f (cons #'module parts)))

;; file->text : Path-String -> String
(define (file->text file)
  (define text (open-output-string))
  (call-with-input-file file (λ (in) (regexp-match #rx"$" in 0 #f text)))
  (regexp-replace #rx"^\uFEFF" (get-output-string text) ""))

;; module-body : Syntax -> (Listof Syntax)
(define (module-body module)
  (define body (cdddr (syntax->list module)))
  (define only (and (= (length body) 1) (syntax->list (car body))))
  (if (and (pair? only) (eq? (syntax-e (car only)) '#%module-begin)) (cdr only) body))

(define (with-body module body)
  (define parts (syntax->list module))
  (datum->syntax #f (list* (car parts) (cadr parts) (caddr parts) body)))

;; export-entry : Syntax Symbol Symbol -> Syntax
(define (export-entry module name alias)
  (with-body module (append (module-body module) `((,#'konform-provide (rename ,name ,alias))))))

;; without-self-tests : Syntax Symbol -> Syntax
;; Drops each top-level expression that leads to the entry or to the parser. Such a test would run
;; again before every case, might fail or never end, and would leave its state behind.
(define (without-self-tests module name)
  (define forms (module-body module))
  (define data (map syntax->datum forms))
  (define (mentions? form names) (ormap (λ (symbol) (memq symbol names)) (symbols-in form)))
  (define callers
    (let grow ([names (cons name parsers)])
      (define more
        (for*/list ([form data]
                    [head (in-value (definition-head form))]
                    #:when (and head (not (memq (car head) names)) (mentions? form names)))
          (car head)))
      (if (null? more) names (grow (append more names)))))
  (with-body module
             (for/list ([form forms] [datum data]
                        #:unless (and (not (declaration? datum)) (mentions? datum callers)))
               form)))

(define parsers '(scan&parse parse sllgen:make-string-parser sllgen:make-rep-loop))

;; declaration? : Any -> Boolean
(define (declaration? form)
  (define head (and (pair? form) (symbol? (car form)) (symbol->string (car form))))
  (cond
    [(not head) #f]
    [(equal? head "begin") (and (list? form) (ormap declaration? (cdr form)))]
    [else (regexp-match? #rx"^(def|provide|require|struct|set!|module$|#%|sllgen:|begin-for)" head)]))

(define (symbols-in datum)
  (let collect ([datum datum] [found '()])
    (cond
      [(symbol? datum) (cons datum found)]
      [(pair? datum) (collect (car datum) (collect (cdr datum) found))]
      [else found])))

(define (name-of path)
  (define-values (_folder name _is-folder) (split-path path))
  name)

(define (join items separator)
  (for/fold ([text (format "~a" (car items))]) ([item (cdr items)])
    (format "~a~a~a" text separator item)))

(define (fail . message)
  (raise-user-error (apply format message)))
