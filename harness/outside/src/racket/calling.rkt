#lang racket/base
;; Says how a submission is to be called, makes its module export that, and calls an instance of it.

;; Under their own names, these would clash with the bindings that the student's language gives them.
(require (only-in racket/base [#%provide konform-provide] [define-values konform-define]
                  [#%plain-lambda konform-lambda] [void konform-void])
         "files.rkt")
(provide (struct-out entry) named written written-call read-call slice?
         entry-uses export-entry (struct-out caller) connect)

;; Where a program goes in: a file, the procedures that are given the program, and how.
;; `how` is a `named` or a `written`.
(struct entry (file names how))
;; A procedure that takes a program's text, and perhaps a slice. `formals` are the names in its head.
(struct named (name formals))
;; An expression over the variables in `holes`, and one to evaluate before each program, or #f.
(struct written (call reset))

(define holes '(konform-text konform-datum konform-slice))

;; read-call : String -> Any
;; The expression, with a variable for each of `{text}`, `{datum}` and `{slice}`.
(define (read-call text)
  (read (open-input-string (regexp-replace* #rx"'?{(text|datum|slice)}" text " konform-\\1 "))))

;; Whether a parameter is named like a time slice.
(define (slice? name) (regexp-match? #rx"(?i:slice|time|tick|quant)" (symbol->string name)))

;; entry-uses : entry -> (Listof Symbol)
(define (entry-uses it)
  (define how (entry-how it))
  (if (named? how)
      (list (named-name how))
      (symbols-in (list (written-call how) (written-reset how)))))

;; export-entry : Syntax entry -> Syntax
;; The module, with what `connect` asks of it.
(define (export-entry module it)
  (define how (entry-how it))
  (define (procedure name parameters body)
    `(,#'konform-define (,name) (,#'konform-lambda ,parameters ,body)))
  (define exports
    (if (named? how)
        `((,#'konform-provide (rename ,(named-name how) konform-entry)))
        (list (procedure 'konform-entry holes (written-call how))
              (procedure 'konform-reset '() (or (written-reset how) #'konform-void))
              `(,#'konform-provide konform-entry konform-reset))))
  (with-body module (append (module-body module) exports)))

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
    [(written? how)
     (caller procedure (exported 'konform-reset) (has? 'konform-datum) (has? 'konform-slice))]
    [(and (takes? 2) (slice-comes-second?)) (plain #t procedure)]
    [(takes? 1) (plain #f (λ (text _) (procedure text)))]
    [(takes? 2) (plain #t (λ (text slice) (procedure slice text)))]
    [else (fail "`~a` must take a program, or a time slice and a program" (named-name how))]))
