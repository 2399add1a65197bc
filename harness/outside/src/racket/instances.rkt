#lang racket/base
;; Compiles a submission once, and makes a fresh instance of its modules for each program.
;; Only Racket's own libraries are shared, so no store, queue or counter outlives a case.

(require "source.rkt")
(provide load-submission isolated)

(define submission (current-directory))
(define home-namespace (variable-reference->empty-namespace (#%variable-reference)))

;; load-submission : entry Path-String -> (-> (String Natural -> Any))
;; Loads the submission to see that it can be, and gives a procedure that makes an instance.
(define (load-submission entry cache)
  (define (load adapt)
    (define code (make-hash))
    (define first (namespace-sharing home-namespace '(racket/base)))
    (define (instance namespace) (instantiate entry namespace (loader code cache entry adapt)))
    (isolated (λ () (instance first)))
    (define libraries (libraries-of (hash-keys code) first))
    (for ([(file compiled) code]) (save compiled (cached file cache)))
    (λ () (instance (namespace-sharing first libraries))))
  ;; What looked like a self-test may have been a definition, made by the student's own macro.
  (with-handlers ([exn:fail:syntax? (λ (_) (load values))])
    (load (λ (module) (without-self-tests module (entry-name entry))))))

;; isolated : (-> Any) -> Any
;; Calls `work` so that its threads, its parameters, its `exit` and its reading all stay its own.
(define (isolated work)
  (define custodian (make-custodian))
  (define outcome (λ () (raise-user-error "the interpreter stopped without a result")))
  (define (leave status)
    (set! outcome (λ () (raise-user-error (format "the interpreter called (exit ~e)" status))))
    (custodian-shutdown-all custodian))
  (define (record)
    (set! outcome
          (with-handlers ([(λ (_) #t) (λ (problem) (λ () (raise problem)))])
            (let ([result (work)]) (λ () result)))))
  (parameterize ([current-custodian custodian]
                 [current-input-port (open-input-string "")]
                 [exit-handler leave])
    (thread-wait (thread record)))
  (custodian-shutdown-all custodian)
  (outcome))

;; Under this inspector, even a struct that its author left opaque can be shown.
(define weaker-inspector (make-inspector))

;; instantiate : entry Namespace (Path Any -> Any) -> (String Natural -> Any)
(define (instantiate entry namespace loader)
  (define (within work)
    (parameterize ([current-namespace namespace]
                   [current-load/use-compiled loader]
                   [current-inspector weaker-inspector])
      (work)))
  (define procedure
    (parameterize ([current-output-port nowhere] [current-error-port nowhere])
      (within (λ () (dynamic-require (entry-file entry) 'konform-entry)))))
  (define call (calling-convention entry procedure))
  (λ (program slice) (within (λ () (call program slice)))))

(define nowhere (make-output-port 'nowhere always-evt (λ (_ start end . _flags) (- end start)) void))

;; calling-convention : entry Any -> (String Natural -> Any)
(define (calling-convention entry procedure)
  (define (takes? count) (and (procedure? procedure) (procedure-arity-includes? procedure count)))
  (define parameters (entry-parameters entry))
  (define slice-comes-second?
    (and (>= (length parameters) 2)
         (regexp-match? #rx"(?i:slice|time|tick|quant)" (symbol->string (cadr parameters)))))
  (cond
    [(and (takes? 2) slice-comes-second?) procedure]
    [(takes? 1) (λ (program _) (procedure program))]
    [(takes? 2) (λ (program slice) (procedure slice program))]
    [else (raise-user-error (entry-name entry) "must take a program, or a time slice and a program")]))

;; loader : (Hash Path Compiled) Path-String entry (Syntax -> Syntax) -> (Path Any -> Any)
;; Declares the submission's modules from `code`. It never looks in a `compiled` folder, whose
;; files may be older than the source, or another Racket's.
(define (loader code cache entry adapt)
  (define load-library (current-load/use-compiled))
  (define (compile-file file)
    (define module (adapt (read-module file)))
    (compile (if (equal? file (entry-file entry))
                 (export-entry module (entry-name entry) 'konform-entry)
                 module)))
  (λ (path expected)
    (define file (and expected (submitted? path) (actual-file path)))
    (cond
      [(not file) (load-library path expected)]
      ;; Racket is asking after a submodule of a module that it already has.
      [(and (pair? expected) (module-declared? (current-module-declare-name))) (void)]
      [else
       (define-values (folder _name _is-folder) (split-path file))
       (parameterize ([current-load-relative-directory folder])
         (eval (hash-ref! code path (λ () (or (restore (cached path cache)) (compile-file file))))))])))

(define (submitted? path)
  (and (path? path) (regexp-match? (string-append "^" (regexp-quote (path->string submission))) path)))

;; actual-file : Path -> (U Path #f)
;; Racket asks for `x.rkt` when told `x.ss`, and a student's machine may ignore case.
(define (actual-file path)
  (define-values (folder name _is-folder) (split-path path))
  (define (plain name) (regexp-replace #rx"[.]ss$" (string-foldcase (path->string name)) ".rkt"))
  (if (file-exists? path)
      path
      (for/first ([other (if (directory-exists? folder) (directory-list folder) '())]
                  #:when (equal? (plain other) (plain name)))
        (build-path folder other))))

;; libraries-of : (Listof Path) Namespace -> (Listof Module-Path)
;; The modules outside the submission that its modules import.
(define (libraries-of files namespace)
  (parameterize ([current-namespace namespace])
    (for*/list ([file files]
                [phase+imports (module->imports file)]
                [import (cdr phase+imports)]
                [name (in-value (import-name import file))]
                #:when (and (path? name) (not (submitted? name))))
      name)))

(define (import-name import file)
  (define-values (path _base) (module-path-index-split import))
  (resolved-module-path-name
   ((current-module-name-resolver) path (make-resolved-module-path file) #f #f)))

;; namespace-sharing : Namespace (Listof Module-Path) -> Namespace
(define (namespace-sharing source libraries)
  (define namespace (parameterize ([current-namespace source]) (make-base-empty-namespace)))
  (for ([library libraries])
    ;; A library that only macros use has no instance to share.
    (with-handlers ([exn:fail? (λ (_) (namespace-attach-module-declaration source library namespace))])
      (namespace-attach-module source library namespace)))
  namespace)

;; Compiled code is kept on disk, so that starting again after a timeout takes no compiling.

(define (cached file cache)
  (define digits (for/list ([byte (sha1-bytes (path->bytes file))]) (number->string (+ 256 byte) 16)))
  (build-path cache (apply string-append digits)))

(define (save compiled file)
  (unless (file-exists? file)
    (with-handlers ([exn:fail? void])
      (call-with-output-file file (λ (out) (write compiled out))))))

(define (restore file)
  (with-handlers ([exn:fail? (λ (_) #f)])
    (define compiled (parameterize ([read-accept-compiled #t]) (call-with-input-file file read)))
    (and (compiled-expression? compiled) compiled)))
