#lang racket/base
;; Finds a submission's files, and reads each as a module.

(provide adapter-file adapter-part origin submitted-files files-named locate relative name-of
         file->text read-module script? inlined? module-body with-body
         datum-of head-of symbols-in join fail)

(define submission (current-directory))

;; adapter-file : String -> Path
(define (adapter-file name)
  (simplify-path (build-path (variable-reference->module-source (#%variable-reference)) 'up name) #f))

;; adapter-part : String Symbol -> Any
;; What one of the adapter's modules exports. Those that few submissions need are loaded only by this,
;; since each is compiled anew whenever Racket starts.
(define adapter-part
  (let ([namespace (variable-reference->empty-namespace (#%variable-reference))]
        [as-at-first (current-parameterization)])
    (λ (file name)
      (call-with-parameterization
       as-at-first
       (λ ()
         (parameterize ([current-namespace namespace])
           (dynamic-require (adapter-file file) name)))))))

;; The folder of which the submission is a copy, if what lies around it may be used.
(define origin (make-parameter #f))

;; submitted-files : -> (Listof Path)
(define (submitted-files)
  (define (wanted? path) (not (regexp-match? #rx"^([.#]|compiled$|__MACOSX$)" (name-of path))))
  (filter (λ (path) (and (wanted? path) (file-exists? path)))
          (for/list ([path (in-directory submission wanted?)]) path)))

;; files-named : String -> (Listof Path)
;; Students zip the enclosing folder, and their machines ignore case.
(define (files-named name)
  (define ending (regexp (format "(?i:/~a)$" (regexp-quote name))))
  (define found (filter (λ (path) (regexp-match? ending path)) (submitted-files)))
  (cond
    [(file-exists? name) (list (simplify-path (path->complete-path name)))]
    [(pair? found) found]
    [else (fail "there is no file named ~a" name)]))

;; locate : String Path -> (U Path #f)
;; The file that `name` means in the file `from`. What is not where its author had it is looked for
;; around the original, and then by its last name, since support files are laid at the top.
(define (locate name from)
  (define folder (simplify-path (build-path from 'up) #f))
  (define parts (regexp-split #rx"[/\\]" name))
  (define (starting-at folder) (follow (if (equal? (car parts) "") (string->path "/") folder) parts))
  (define (namesakes)
    (filter (λ (path) (and (same-name? (name-of path) (car (reverse parts)))
                           (not (equal? path from))))
            (submitted-files)))
  (or (starting-at folder)
      (and (origin)
           (inside folder)
           (starting-at (build-path (origin) (string-append "./" (inside folder)))))
      (let ([found (sort (namesakes) < #:key depth)])
        (and (pair? found)
             (or (null? (cdr found)) (< (depth (car found)) (depth (cadr found))))
             (car found)))))

;; follow : Path (Listof String) -> (U Path #f)
(define (follow path parts)
  (cond
    [(null? parts) (and (file-exists? path) (simplify-path path #f))]
    [(equal? (car parts) "") (follow path (cdr parts))]
    [else
     (define others (with-handlers ([exn:fail? (λ (_) '())]) (directory-list path)))
     (define alike (filter (λ (other) (same-name? (path->string other) (car parts))) others))
     (ormap (λ (name) (follow (build-path path name) (cdr parts))) (cons (car parts) alike))]))

;; To Racket `x.ss` is `x.rkt`, and a student's machine may ignore case.
(define (same-name? one other)
  (define (plain name) (regexp-replace #rx"[.]ss$" (string-foldcase name) ".rkt"))
  (equal? (plain one) (plain other)))

(define (depth path) (length (explode-path path)))

(define (inside path)
  (define found (regexp-match (string-append "^" (regexp-quote (path->string submission)) "(.*)")
                              (path->string path)))
  (and found (cadr found)))

;; relative : Path -> String
;; The private folder's name means nothing to a student, and differs from run to run.
(define (relative path) (or (inside path) (path->string path)))

(define (name-of path)
  (define-values (_folder name _is-folder) (split-path path))
  (path->string name))

;; file->text : Path-String -> String
(define (file->text file)
  (define text (open-output-string))
  (call-with-input-file file
    (λ (in)
      (if (regexp-match-peek #rx"^(#reader[(]lib\"read[.]ss\"\"wxme\"[)])?WXME01" in)
          ((adapter-part "drracket.rkt" 'copy-text) in text)
          (regexp-match #rx"$" in 0 #f text))))
  (regexp-replace #rx"^\uFEFF" (get-output-string text) ""))

(define modules (make-hash))
(define inlined (make-hash))

;; read-module : Path -> Syntax
;; A file with no `#lang` line and no `module` form is a script: DrRacket's menu gave its language.
(define (read-module file)
  (define (innermost module)
    (define body (module-body module))
    (if (and (= (length body) 1) (eq? (head-of (car body)) 'module)) (innermost (car body)) module))
  (define (read-it)
    (define forms (read-forms file))
    (define is-script (not (module-file? forms)))
    (define module
      (if is-script
          (datum->syntax #f (list* 'module 'submission 'eopl forms))
          (innermost (car forms))))
    (syntax-property (with-body module (spliced (module-body module) (list file))) 'script is-script))
  (hash-ref! modules file read-it))

(define (script? module) (syntax-property module 'script))

;; Whether a file that has been read takes this one in by `load` or `include`.
(define (inlined? file) (hash-ref inlined file #f))

(define (module-file? forms) (and (pair? forms) (eq? (head-of (car forms)) 'module)))

(define (read-forms file)
  (define in (open-input-string (file->text file)))
  (port-count-lines! in)
  (parameterize ([read-accept-reader #t] [read-accept-lang #t])
    (for/list ([form (in-port (λ (in) (read-syntax file in)) in)]) form)))

;; spliced : (Listof Syntax) (Listof Path) -> (Listof Syntax)
;; The forms, with those of each script that they load in its place.
(define (spliced forms within)
  (define (splice form)
    (define datum (datum-of form))
    (define file
      (and (memq (head-of form) '(load load-relative include))
           (list? datum) (= (length datum) 2) (string? (cadr datum))
           (locate (cadr datum) (car within))))
    (define loaded (and file (not (member file within)) (read-forms file)))
    (cond
      [(and loaded (not (module-file? loaded)))
       (hash-set! inlined file #t)
       (spliced loaded (cons file within))]
      [else (list form)]))
  (apply append (map splice forms)))

;; module-body : Syntax -> (Listof Syntax)
(define (module-body module)
  (define body (cdddr (syntax->list module)))
  (if (and (= (length body) 1) (eq? (head-of (car body)) '#%module-begin))
      (cdr (syntax->list (car body)))
      body))

;; with-body : Syntax (Listof Any) [Any] -> Syntax
(define (with-body module body [language (caddr (syntax->list module))])
  (datum->syntax #f (list* #'module (cadr (syntax->list module)) language body) #f module))

(define (datum-of form) (if (syntax? form) (syntax->datum form) form))

;; head-of : (U Syntax Any) -> (U Symbol #f)
(define (head-of form)
  (define (open form) (if (syntax? form) (syntax-e form) form))
  (define head (and (pair? (open form)) (open (car (open form)))))
  (and (symbol? head) head))

(define (symbols-in datum)
  (let collect ([datum datum] [found '()])
    (cond
      [(symbol? datum) (cons datum found)]
      [(pair? datum) (collect (car datum) (collect (cdr datum) found))]
      [else found])))

(define (join items separator)
  (if (null? items)
      ""
      (apply string-append (format "~a" (car items))
             (map (λ (item) (format "~a~a" separator item)) (cdr items)))))

(define (fail . message)
  (raise-user-error (apply format message)))
