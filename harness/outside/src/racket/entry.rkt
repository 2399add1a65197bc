#lang racket/base
;; Finds where a submission takes a program, and makes its module export that.

;; Under their own names, these would clash with the bindings that the student's language gives them.
(require (only-in racket/base [#%provide konform-provide] [define-values konform-define]
                  [#%plain-lambda konform-lambda] [void konform-void])
         "files.rkt" "source.rkt")
(provide (struct-out entry) (struct-out caller) find-entry entry-for-call entry-uses export-entry connect)

;; Where a program goes in: a file, the procedures that are given the program, and how.
;; `how` is a `named` or a `written`.
(struct entry (file names how))
;; A procedure that takes a program's text, and perhaps a slice. `formals` are the names in its head.
(struct named (name formals))
;; An expression over the variables in `holes`, and one to evaluate before each program, or #f.
(struct written (call reset))

(define holes '((text . konform-text) (datum . konform-datum) (slice . konform-slice)))

;; find-entry : (U String #f) (U String #f) -> entry
(define (find-entry file-name entry-name)
  (define names (if entry-name (list (string->symbol entry-name)) '(run eval)))
  (define files (candidate-files file-name))
  ;; Without parameters, it is a prompt or a test runner.
  (define (usual? it) (and (memq (definition-name it) names) (not (null? (definition-parameters it)))))
  (define-values (mentioning unreadable) (definitions-among (files-mentioning names files)))
  (define usual (filter usual? mentioning))
  (define (choose found) (and (pair? found) (likeliest found names)))
  (define (all) (let-values ([(found _) (definitions-among files)]) found))
  ;; The named file may import its entry.
  (define (imported)
    (define found (if file-name (filter usual? (definitions-around (car files))) '()))
    (and (pair? found) (struct-copy definition (car found) [file (car files)])))
  (define found
    (or (choose (filter (λ (it) (or (not (definition-formals it)) (takes-text? it))) usual))
        (and (null? usual) (pair? unreadable) (raise (car unreadable)))
        (and (null? usual) (imported))
        (and (not entry-name) (or (choose (filter feeds-parser? (all))) (choose (evaluators (all)))))
        (choose usual)))
  (cond
    [found (entry-at found)]
    [(and file-name entry-name) (entry (car files) names (named (car names) '()))]
    [else
     (define-values (_ unreadable) (definitions-among files))
     (when (pair? unreadable) (raise (car unreadable)))
     (fail "no .rkt or .scm file defines `~a`~a" (join names "` or `")
           (if entry-name
               ""
               ", or a procedure that hands a program's text to the parser. If it has another name, give that as --entry, or as `entry` in the assignment"))]))

;; entry-for-call : (U String #f) String (U String #f) -> entry
;; The file is the one that defines the procedures that the call gives the program to.
(define (entry-for-call file-name call-text reset-text)
  (define how (written (read-call call-text) (and reset-text (read-call reset-text))))
  (define (is-given? form) (ormap (λ (name) (memq name '(konform-text konform-datum))) (symbols-in form)))
  (define heads (filter values (map head-of (filter is-given? (subforms (written-call how))))))
  (define files (candidate-files file-name))
  (define-values (all unreadable) (definitions-among (files-mentioning heads files)))
  (define (defined-in file) (filter (λ (it) (and (equal? (definition-file it) file) (memq (definition-name it) heads))) all))
  (define (sees-all? it)
    (define visible (map definition-name (definitions-around (definition-file it))))
    (andmap (λ (other) (memq (definition-name other) visible)) found))
  (define found (apply append (map defined-in files)))
  (define (first-of-file? it) (eq? it (car (defined-in (definition-file it)))))
  (define file
    (cond
      [(pair? found)
       (define firsts (filter first-of-file? found))
       (define whole (filter sees-all? firsts))
       (definition-file (likeliest (if (pair? whole) whole firsts) heads))]
      [(pair? unreadable) (raise (car unreadable))]
      [(or file-name (= (length files) 1)) (car files)]
      [else (fail "no .rkt or .scm file defines `~a`" (join heads "` or `"))]))
  (define own (map definition-name (definitions-around file)))
  (entry file (filter (λ (name) (memq name own)) heads) how))

;; read-call : String -> Any
;; The expression, with a variable for each of `{text}`, `{datum}` and `{slice}`.
(define (read-call text)
  (define (variable _ name) (format " ~a " (cdr (assq (string->symbol name) holes))))
  (read (open-input-string (regexp-replace* #rx"'?{(text|datum|slice)}" text variable))))

(define (candidate-files file-name)
  (if file-name
      (files-named file-name)
      (filter (λ (path) (regexp-match? #rx"[.](?i:rkt|scm|ss)$" path)) (submitted-files))))

;; Reading a file starts its language's reader, so those that cannot matter are not read.
(define (files-mentioning names files)
  (define words (map (λ (name) (regexp-quote (symbol->string name))) (list* '|(load| '|(include| names)))
  (define mention (regexp (join words "|")))
  (filter (λ (file) (with-handlers ([exn:fail? void]) (regexp-match? mention (file->text file)))) files))

;; definitions-among : (Listof Path) -> (values (Listof definition) (Listof exn))
(define (definitions-among files)
  (define readings (map (λ (file) (with-handlers ([exn:fail? values]) (definitions-in file))) files))
  (values (filter (λ (it) (not (inlined? (definition-file it)))) (apply append (filter list? readings)))
          (filter exn? readings)))

(define around (make-hash))
(define (definitions-around file)
  (hash-ref! around file (λ () (apply append (map definitions-in (family file))))))

;; parsers-for : definition -> (Listof Any)
;; Expressions for the SLLGEN parsers of strings in its reach. Where there is only a prompt, that
;; reads from a stream, one is made from the same grammar.
(define (parsers-for it)
  (define (find)
    (define all (definitions-around (definition-file it)))
    (define of-streams
      (filter (λ (form) (eq? (head-of form) 'sllgen:make-stream-parser)) (subforms (map definition-form all))))
    (define named (sllgen-parsers all))
    (if (pair? named) named (map (λ (form) (cons 'sllgen:make-string-parser (cdr form))) of-streams)))
  (hash-ref! parsers (definition-file it) find))

(define parsers (make-hash))

(define (parser? name it) (and name (or (memq name (parsers-for it)) (parser-name? name))))

;; Whether a definition leads to a parser.
(define (takes-text? it)
  (define all (definitions-around (definition-file it)))
  (define names (filter (λ (name) (parser? name it)) (symbols-in (map definition-form all))))
  (memq (definition-name it) (leading-to names all)))

;; The parameter that a procedure hands to a parser, or #f.
(define (feeds-parser? it)
  (define (parsed form)
    (and (= (length form) 2)
         (memq (cadr form) (or (definition-parameters it) '()))
         (or (parser? (head-of form) it) (eq? (head-of (car form)) 'sllgen:make-string-parser))
         (cadr form)))
  (and (not (parser? (definition-name it) it)) (ormap parsed (subforms (cddr (definition-form it))))))

;; evaluators : (Listof definition) -> (Listof definition)
;; The procedures that take a parsed program, each in a file that also has the parser.
(define (evaluators all)
  (define (called-in file)
    (define around (definitions-around file))
    (define (parses? form) (memq (head-of form) (sllgen-parsers around)))
    (define forms (subforms (map datum-of (module-body (read-module file)))))
    (define heads (map head-of (filter (λ (form) (and (pair? form) (ormap parses? (cdr form)))) forms)))
    (for/list ([it (in-list around)]
               #:when (and (pair? (definition-parameters it))
                           (not (parser? (definition-name it) it))
                           (or (memq (definition-name it) heads)
                               (named-like? #rx"^(value|result|eval|interp|exec|run).*(program|prog|pgm)" (definition-name it)))))
      (if (pair? (parsers-for it)) it (struct-copy definition it [file file]))))
  (define files (distinct (map definition-file all)))
  (filter (λ (it) (pair? (parsers-for it))) (apply append (map called-in files))))

(define (distinct items)
  (reverse (foldl (λ (item seen) (if (member item seen) seen (cons item seen))) '() items)))

(define (named-like? pattern name) (regexp-match? pattern (string-downcase (symbol->string name))))
(define (slice? name) (named-like? #rx"slice|time|tick|quant" name))

;; likeliest : (Listof definition) (Listof Symbol) -> definition
;; Guessing between equals could grade a draft or the handout, so that is an error.
(define (likeliest found names)
  (define (file-is pattern) (λ (it) (regexp-match? pattern (name-of (definition-file it)))))
  (define (name-is pattern) (λ (it) (named-like? pattern (definition-name it))))
  (define (last-if test) (λ (it) (if (test it) 1 0)))
  (define (first-if test) (λ (it) (if (test it) 0 1)))
  (define preferences
    (list (last-if (name-is #rx"test|check|type|^:t|trans|compile|print|show"))
          (first-if (name-is #rx"run|eval|value|result|interp|exec"))
          (last-if (file-is #rx"(?i:test)"))
          ;; The book has `top-interp.scm` beside its variant, `top-interp-registers.scm`.
          (λ (it)
            (if ((file-is #rx"^(?i:top|main)[-.]") it) (string-length (name-of (definition-file it))) +inf.0))
          (λ (it) (length (explode-path (definition-file it))))
          (last-if (file-is #rx"(?i: copy)[ ()0-9]*[.]"))
          (λ (it) (- (length (or (memq (definition-name it) names) '()))))
          (first-if (name-is #rx"program|prog|pgm"))
          (λ (it) (if (memq (definition-name it) names) 0 (length (or (definition-parameters it) '()))))))
  (define best
    (foldl (λ (cost found)
             (define least (apply min (map cost found)))
             (filter (λ (it) (= (cost it) least)) found))
           found preferences))
  (define files (distinct (map definition-file best)))
  (define rivals (distinct (map definition-name best)))
  (when (pair? (cdr files))
    (fail "several files define `~a`: ~a. Keep one, or name the file to load" (car rivals) (join files ", ")))
  (when (pair? (cdr rivals))
    (fail "~a has no `run`, and any of `~a` may be meant. Give the right one as --entry, or as `entry` in the assignment"
          (car files) (join rivals "`, `")))
  ;; In a script, the last definition of a name stands.
  (car (reverse best)))

;; entry-at : definition -> entry
;; A procedure that takes a tree is given the parser's, and one that takes an environment, a store or
;; a continuation is given the initial one.
(define (entry-at it)
  (define-values (file name parameters)
    (values (definition-file it) (definition-name it) (or (definition-parameters it) '())))
  (define own (symbols-in (map datum-of (module-body (read-module file)))))
  (define parser
    (and (pair? parameters) (not (takes-text? it))
         (let ([all (parsers-for it)])
           (and (pair? all) (car (append (filter (λ (name) (memq name own)) all) all))))))
  (define (initial pattern)
    (define all (definitions-around file))
    (define (call-of name)
      (define defined (findf (λ (it) (eq? (definition-name it) name)) all))
      (if (and defined (not (definition-parameters defined))) name (list name)))
    (define found (filter (λ (name) (named-like? pattern name)) (symbols-in (map definition-form all))))
    (and (pair? found) (call-of (car found))))
  (define (besides-program parameter)
    (cond
      [(slice? parameter) 'konform-slice]
      [(named-like? #rx"env" parameter) (or (initial #rx"^init(ial)?-n?env$") (initial #rx"^empty-n?env$"))]
      [(named-like? #rx"store" parameter) (initial #rx"^(init(ial)?|empty)-store$")]
      [(named-like? #rx"^(k|cont)" parameter) (initial #rx"^(end|init|empty)-(cont|k)$")]
      [else #f]))
  (define others (map besides-program parameters))
  (define program (if parser `(,parser konform-text) 'konform-text))
  (entry file (list name)
         (if (and (= (length (filter not others)) 1)
                  (or parser (ormap (λ (other) (and other (not (eq? other 'konform-slice)))) others)))
             (written (cons name (map (λ (other) (or other program)) others)) #f)
             (named name (symbols-in (definition-formals it))))))

;; entry-uses : entry -> (Listof Symbol)
(define (entry-uses it)
  (define how (entry-how it))
  (if (named? how) (list (named-name how)) (symbols-in (list (written-call how) (written-reset how)))))

;; export-entry : Syntax entry -> Syntax
;; The module, with what `connect` asks of it.
(define (export-entry module it)
  (define how (entry-how it))
  (with-body module
             (append (module-body module)
                     (if (named? how)
                         `((,#'konform-provide (rename ,(named-name how) konform-entry)))
                         `((,#'konform-define (konform-entry) (,#'konform-lambda ,(map cdr holes) ,(written-call how)))
                           (,#'konform-define (konform-reset) (,#'konform-lambda () ,(or (written-reset how) #'konform-void)))
                           (,#'konform-provide konform-entry konform-reset))))))

;; One instance's entry. `run` takes a program's text, one of its forms, and a slice. It is to be
;; called for each form if `each-form?`, and otherwise once. `reset` comes before each program.
(struct caller (run reset each-form? takes-slice?))

;; connect : entry (Symbol -> Any) -> caller
(define (connect it exported)
  (define how (entry-how it))
  (define procedure (exported 'konform-entry))
  (define (takes? count) (and (procedure? procedure) (procedure-arity-includes? procedure count)))
  (define (plain takes-slice? run) (caller (λ (text _ slice) (run text slice)) void #f takes-slice?))
  (define (has? hole) (and (memq hole (symbols-in (written-call how))) #t))
  (define (slice-comes-second?)
    (define formals (named-formals how))
    (and (>= (length formals) 2) (slice? (cadr formals))))
  (cond
    [(written? how) (caller procedure (exported 'konform-reset) (has? 'konform-datum) (has? 'konform-slice))]
    [(and (takes? 2) (slice-comes-second?)) (plain #t procedure)]
    [(takes? 1) (plain #f (λ (text _) (procedure text)))]
    [(takes? 2) (plain #t (λ (text slice) (procedure slice text)))]
    [else (fail "`~a` must take a program, or a time slice and a program" (named-name how))]))
