#lang racket/base
;; Finds where a submission takes a program.

(require "calling.rkt" "files.rkt" "source.rkt")
(provide find-entry entry-for-call)

;; find-entry : (U String #f) (U String #f) -> entry
(define (find-entry file-name entry-name)
  (define names (if entry-name (list (string->symbol entry-name)) '(run eval)))
  (define files (candidate-files file-name))
  ;; Without parameters, it is a prompt or a test runner.
  (define (usual? it)
    (and (memq (definition-name it) names) (not (null? (definition-parameters it))) (not (macro? it))))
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
        (and (not entry-name)
             (or (choose (filter feeds-parser? (all))) (choose (evaluators (all)))))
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
               (format ", or a procedure that hands a program's text to the parser. ~a" advice)))]))

(define advice "Give the entry's name as --entry, or as `entry` in the assignment")

;; entry-for-call : (U String #f) String (U String #f) -> entry
;; The file is the one that defines the procedures that the call gives the program to.
(define (entry-for-call file-name call-text reset-text)
  (define how (written (read-call call-text) (and reset-text (read-call reset-text))))
  (define (is-given? form) (mentions? form '(konform-text konform-datum)))
  (define heads (filter values (map head-of (filter is-given? (subforms (written-call how))))))
  (define files (candidate-files file-name))
  (define-values (all unreadable) (definitions-among (files-mentioning heads files)))
  (define found (filter (λ (it) (memq (definition-name it) heads)) all))
  (define (sees-all? it)
    (define visible (map definition-name (definitions-around (definition-file it))))
    (andmap (λ (other) (memq (definition-name other) visible)) found))
  (define (first-of-file? it)
    (eq? it (findf (λ (other) (equal? (definition-file other) (definition-file it))) found)))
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

(define (candidate-files file-name)
  (if file-name
      (files-named file-name)
      (filter (λ (path) (regexp-match? #rx"[.](?i:rkt|scm|ss)$" path)) (submitted-files))))

;; Reading a file starts its language's reader, so those that cannot matter are not read.
(define (files-mentioning names files)
  (define words (list* "(load" "(include" (map symbol->string names)))
  (define mention (regexp (join (map regexp-quote words) "|")))
  (define (may-matter? file)
    (with-handlers ([exn:fail? void]) (regexp-match? mention (file->text file))))
  (filter may-matter? files))

;; definitions-among : (Listof Path) -> (values (Listof definition) (Listof exn))
(define (definitions-among files)
  (define readings (map (λ (file) (with-handlers ([exn:fail? values]) (definitions-in file))) files))
  (define found (apply append (filter list? readings)))
  (values (filter (λ (it) (not (inlined? (definition-file it)))) found) (filter exn? readings)))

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
      (filter (λ (form) (eq? (head-of form) 'sllgen:make-stream-parser))
              (subforms (map definition-form all))))
    (define made (sllgen-parsers all))
    (if (pair? made)
        made
        (map (λ (form) (cons 'sllgen:make-string-parser (cdr form))) of-streams)))
  (hash-ref! parsers (definition-file it) find))

(define parsers (make-hash))

(define (parser? name it) (and name (or (memq name (parsers-for it)) (parser-name? name))))

;; Whether a definition leads to a parser.
(define (takes-text? it)
  (define all (definitions-around (definition-file it)))
  (define names (filter (λ (name) (parser? name it)) (symbols-in (map definition-form all))))
  (memq (definition-name it) (leading-to names all)))

;; Whether a procedure hands one of its parameters to a parser.
(define (feeds-parser? it)
  (define (parses-one? form)
    (and (= (length form) 2)
         (memq (cadr form) (or (definition-parameters it) '()))
         (or (parser? (head-of form) it) (eq? (head-of (car form)) 'sllgen:make-string-parser))))
  (and (not (macro? it))
       (not (parser? (definition-name it) it))
       (ormap parses-one? (subforms (cddr (definition-form it))))))

;; evaluators : (Listof definition) -> (Listof definition)
;; The procedures that take a parsed program, each in a file that also has the parser.
(define (evaluators all)
  (define (called-in file)
    (define around (definitions-around file))
    (define parsers (sllgen-parsers around))
    (define (is-given-a-tree? form)
      (and (pair? form) (ormap (λ (operand) (memq (head-of operand) parsers)) (cdr form))))
    (define forms (subforms (map datum-of (module-body (read-module file)))))
    (define heads (map head-of (filter is-given-a-tree? forms)))
    (for/list ([it (in-list around)]
               #:when (and (pair? (definition-parameters it))
                           (not (macro? it))
                           (not (parser? (definition-name it) it))
                           (or (memq (definition-name it) heads)
                               (named-like? evaluator-name (definition-name it)))))
      (if (pair? (parsers-for it)) it (struct-copy definition it [file file]))))
  (define files (distinct (map definition-file all)))
  (filter (λ (it) (pair? (parsers-for it))) (apply append (map called-in files))))

(define evaluator-name #rx"^(value|result|eval|interp|exec|run).*(prog|pgm)")

(define (distinct items)
  (reverse (foldl (λ (item seen) (if (member item seen) seen (cons item seen))) '() items)))

(define (named-like? pattern name) (regexp-match? pattern (string-downcase (symbol->string name))))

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
            (if ((file-is #rx"^(?i:top|main)[-.]") it)
                (string-length (name-of (definition-file it)))
                +inf.0))
          (λ (it) (length (explode-path (definition-file it))))
          (last-if (file-is #rx"(?i: copy)[ ()0-9]*[.]"))
          (λ (it) (- (length (or (memq (definition-name it) names) '()))))
          (first-if (name-is #rx"prog|pgm"))
          (λ (it)
            (if (memq (definition-name it) names) 0 (length (or (definition-parameters it) '()))))))
  (define best
    (foldl (λ (cost found)
             (define least (apply min (map cost found)))
             (filter (λ (it) (= (cost it) least)) found))
           found preferences))
  (define files (distinct (map definition-file best)))
  (define rivals (distinct (map definition-name best)))
  (when (pair? (cdr files))
    (fail "several files define `~a`: ~a. Keep one, or name the file to load"
          (car rivals) (join files ", ")))
  (when (pair? (cdr rivals))
    (fail "~a has no `run`, and any of `~a` may be meant. ~a"
          (car files) (join rivals "`, `") advice))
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
    (define found (findf (λ (name) (named-like? pattern name)) (symbols-in (map definition-form all))))
    (and found (call-of found)))
  (define (besides-program parameter)
    (cond
      [(slice? parameter) 'konform-slice]
      [(named-like? #rx"env" parameter)
       (or (initial #rx"^init(ial)?-n?env$") (initial #rx"^empty-n?env$"))]
      [(named-like? #rx"store" parameter) (initial #rx"^(init(ial)?|empty)-store$")]
      [(named-like? #rx"^(k|cont)" parameter) (initial #rx"^(end|init|empty)-(cont|k)$")]
      [else #f]))
  (define others (map besides-program parameters))
  (define program (if parser `(,parser konform-text) 'konform-text))
  (define (is-initial? other) (and other (not (eq? other 'konform-slice))))
  (entry file (list name)
         (if (and (= (length (filter not others)) 1) (or parser (ormap is-initial? others)))
             (written (cons name (map (λ (other) (or other program)) others)) #f)
             (named name (symbols-in (definition-formals it))))))
