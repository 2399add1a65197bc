#lang racket/base
;; Tells from a submission's source what it defines and what leads to what, and drops its self-tests.

(require "files.rkt")
(provide (struct-out definition) definition-parameters definitions-in family
         macro? mentions? sllgen-parsers parser-name? leading-to subforms without-self-tests)

;; A top-level definition. `formals` is its list of parameters, or #f if it is no plain procedure.
(struct definition (file name formals form))

;; definition-parameters : definition -> (U (Listof Symbol) #f)
;; The required ones, or #f if it is no plain procedure or has only others.
(define (definition-parameters it)
  (define required
    (let take ([formals (definition-formals it)])
      (if (head-of formals) (cons (car formals) (take (cdr formals))) '())))
  (and (or (pair? required) (null? (definition-formals it))) required))

(define (macro? it) (memq (car (definition-form it)) '(define-syntax define-syntax-rule)))

;; definitions-in : Path -> (Listof definition)
(define (definitions-in file)
  (let collect ([forms (map datum-of (module-body (read-module file)))])
    (apply append
           (map (λ (form)
                  (cond
                    [(and (eq? (head-of form) 'begin) (list? form)) (collect (cdr form))]
                    [(as-definition file form) => list]
                    [else '()]))
                forms))))

;; as-definition : (U Path #f) Any -> (U definition #f)
(define (as-definition file form)
  (define (named name formals) (definition file name formals form))
  (and (list? form)
       (>= (length form) 2)
       ;; Besides `define`, any macro named like it, such as one of the student's own.
       (head-of form)
       (regexp-match? #rx"^def(?!.*(type|struct|values))" (symbol->string (car form)))
       (let ([target (cadr form)] [value (car (reverse form))])
         (cond
           [(head-of target) (named (car target) (cdr target))]
           [(not (symbol? target)) #f]
           [(and (memq (head-of value) '(lambda λ)) (pair? (cdr value))) (named target (cadr value))]
           [else (named target #f)]))))

;; subforms : Any -> (Listof List)
;; Every list in a form, itself included.
(define (subforms form)
  (if (list? form) (cons form (apply append (map subforms form))) '()))

;; required-files : Path -> (Listof Path)
(define (required-files file)
  (define module (read-module file))
  (define (names spec)
    (cond
      [(string? spec) (list spec)]
      [(and (list? spec) (not (memq (head-of spec) '(lib planet)))) (apply append (map names spec))]
      [else '()]))
  (define specs
    (cons (caddr (syntax->list module))
          (filter (λ (form) (memq (head-of form) '(require #%require))) (module-body module))))
  (filter values (map (λ (name) (locate name file)) (names (map datum-of specs)))))

;; family : Path -> (Listof Path)
;; A file, and then all that it requires, directly or not. One that cannot be read is left for
;; Racket to complain of.
(define (family file)
  (reverse
   (let visit ([file file] [seen '()])
     (define required
       (and (not (member file seen)) (with-handlers ([exn:fail? (λ (_) #f)]) (required-files file))))
     (if required (foldl visit (cons file seen) required) seen))))

;; sllgen-parsers : (Listof definition) -> (Listof Symbol)
;; The names of the parsers that SLLGEN makes, and of the procedures that do no more than call one.
(define (sllgen-parsers definitions)
  (define (names keep?)
    (map definition-name (filter (λ (it) (keep? (definition-form it))) definitions)))
  (define (result form)
    (define last (car (reverse form)))
    (if (and (memq (head-of last) '(lambda λ)) (list? last)) (result last) last))
  (define (makes? form)
    (and (pair? form) (or (eq? (car form) 'sllgen:make-string-parser) (makes? (car form)))))
  (define parsers (names (λ (form) (makes? (result form)))))
  (append parsers (names (λ (form) (memq (or (head-of (result form)) (result form)) parsers)))))

(define (parser-name? name) (regexp-match? #rx"(?i:(?<!un)pars|scan)" (symbol->string name)))

;; leading-to : (Listof Symbol) (Listof definition) -> (Listof Symbol)
;; The names, and those of the definitions that mention one of them, directly or not.
(define (leading-to names definitions)
  (define more
    (filter (λ (it) (and (not (memq (definition-name it) names))
                         (mentions? (definition-form it) names)))
            definitions))
  (if (null? more) names (leading-to (append (map definition-name more) names) definitions)))

;; needed-by : (Listof Symbol) (Listof definition) -> (Listof Symbol)
(define (needed-by names definitions)
  (define (wanted? it) (memq (definition-name it) names))
  (define found (filter wanted? definitions))
  (if (null? found)
      names
      (needed-by (append (symbols-in (map definition-form found)) names) (remq* found definitions))))

(define (mentions? form names)
  (cond
    [(pair? form) (or (mentions? (car form) names) (mentions? (cdr form) names))]
    [else (and (symbol? form) (memq form names))]))

;; without-self-tests : Path (Listof Symbol) (U (Listof Symbol) #f) -> Syntax
;; The module without each top-level expression that leads to an entry, a parser or a prompt. Such a
;; test would run again before every case, might fail or never end, and would leave its state behind.
;; In the module of the entry, whose use takes the names `used`, so go tests that name their results.
(define (without-self-tests file entries used)
  (define module (read-module file))
  (define definitions (definitions-in file))
  (define around (apply append (map definitions-in (family file))))
  (define (prompts? form) (ormap (λ (it) (member it '((read) (read-line)))) (subforms form)))
  (define prompts (map definition-name (filter (λ (it) (prompts? (definition-form it))) around)))
  (define callers
    (leading-to (append entries prompts (sllgen-parsers around) usual-parsers) around))
  (define definers (map definition-name (filter defining-macro? around)))
  (define (test? form)
    (and (not (declaration? form definers))
         (or (memq (head-of form) '(trace trace-call))
             (and (mentions? form callers) (not (teaches? form))))))
  (define kept (filter (λ (form) (not (test? (datum-of form)))) (module-body module)))
  (define (other? form) (not (or (as-definition file form) (eq? (head-of form) 'provide))))
  (define roots (symbols-in (filter other? (map datum-of kept))))
  (define needed (and used (needed-by (append used roots) definitions)))
  (define runners (leading-to entries definitions))
  (define (without-result form)
    (define it (as-definition file (datum-of form)))
    (if (and needed it
             (eq? (head-of form) 'define)
             (not (memq (definition-name it) needed))
             (not (definition-formals it))
             (mentions? (cddr (definition-form it)) runners)
             (not (teaches? (definition-form it))))
        `(define ,(definition-name it) #f)
        form))
  (with-body module (map without-result kept)))

(define usual-parsers '(scan&parse parse sllgen:make-string-parser sllgen:make-rep-loop))

;; Whether a form gives the interpreter a quoted definition, as one does that fills its library.
(define (teaches? form)
  (and (not (regexp-match? #rx"check|test" (format "~a" (head-of form))))
       (ormap (λ (it) (and (memq (head-of it) '(quote quasiquote)) (mentions? it '(define))))
              (subforms form))))

;; Whether it is a macro whose uses may be definitions.
(define (defining-macro? it)
  (define form (definition-form it))
  (and (macro? it)
       (ormap (λ (template) (declaration? template '()))
              (if (eq? (car form) 'define-syntax-rule)
                  (cddr form)
                  (map (λ (rule) (car (reverse rule))) (filter pair? (subforms (cddr form))))))))

;; declaration? : Any (Listof Symbol) -> Any
(define (declaration? form definers)
  (define head (head-of form))
  (cond
    [(not head) #f]
    [(eq? head 'begin) (and (list? form) (ormap (λ (it) (declaration? it definers)) (cdr form)))]
    [else (or (memq head definers)
              (regexp-match? #rx"^(def|provide|require|struct|set!|module$|#%|sllgen:|begin-for|:$)"
                             (symbol->string head)))]))
