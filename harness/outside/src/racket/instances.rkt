#lang racket/base
;; Compiles a submission once, and makes a fresh instance of its modules for each program.
;; Only Racket's own libraries are shared, so no store, queue or counter outlives a case.

(require "calling.rkt" "files.rkt" "source.rkt")
(provide load-submission instrumented instantiate isolated nowhere relative
         submission-entry submission-modules submission-files submission-takes-slice?
         entry-file entry-names)

;; A submission that loads. `files` are those that it needed, the entry's first, and `make` gives
;; a `caller` in a fresh instance. `remedies` are those that it took to load it.
(struct submission (entry files make takes-slice? remedies))

(define home-namespace (variable-reference->empty-namespace (#%variable-reference)))

;; load-submission : entry Path-String -> submission
(define (load-submission entry cache)
  (let try ([remedies '()])
    (define (retry problem)
      ;; What looked like a self-test may have been a definition, made by the student's own macro;
      ;; and what did not look like one may have failed.
      (define remedy (if (exn:fail:syntax? problem) 'keep-tests 'ignore-failures))
      (when (or (memq remedy remedies) (exn:fail:read? problem) (exn:fail:filesystem? problem))
        (raise problem))
      (try (cons remedy remedies)))
    (with-handlers ([(λ (_) #t) retry])
      (load entry remedies #f '() cache))))

;; instrumented : submission (Path Syntax -> Syntax) [#:sharing (Listof Module-Path)] -> submission
;; The same submission, with each module as `rewrite` makes it of its fully expanded code. All its
;; instances have the adapter's own instances of the `shared` modules.
(define (instrumented it rewrite #:sharing [shared '()])
  (load (submission-entry it) (submission-remedies it) rewrite shared #f))

;; submission-modules : submission -> (Listof (Pairof Path Syntax))
;; Each module as it was read, the entry's first.
(define (submission-modules it)
  (map (λ (file) (cons file (read-module file))) (submission-files it)))

;; instantiate : submission -> caller
(define (instantiate it) ((submission-make it)))

(define (load entry remedies rewrite shared cache)
  (define code (make-hash))
  (define files (make-hash))
  (define (compiled file)
    (or (and cache (restore (cached file cache))) (compile-file file entry remedies rewrite)))
  (define resolver (resolver-noting files (entry-file entry)))
  (define loader (loader-of files (λ (file) (hash-ref! code file (λ () (compiled file))))))
  (define ((within namespace) work)
    (parameterize ([current-namespace namespace]
                   [current-module-name-resolver resolver]
                   [current-load/use-compiled loader]
                   [current-inspector weaker-inspector])
      (work)))
  (hash-set! files (module-name (entry-file entry)) (entry-file entry))
  (define first (namespace-sharing home-namespace (cons 'racket/base shared)))
  (define takes-slice? (caller-takes-slice? (isolated (λ () (instance entry (within first))))))
  (define others (sort (remove (entry-file entry) (hash-keys code)) path<?))
  (define libraries (append shared ((within first) (λ () (libraries-of (hash-keys code) files)))))
  (when cache (hash-for-each code (λ (file compiled) (save compiled (cached file cache)))))
  (submission entry (cons (entry-file entry) others)
              (λ () (instance entry (within (namespace-sharing first libraries))))
              takes-slice? remedies))

;; instance : entry ((-> Any) -> Any) -> caller
(define (instance entry within)
  (define (exported name) (dynamic-require (entry-file entry) name))
  (define made
    (parameterize ([current-output-port nowhere] [current-error-port nowhere])
      (within (λ () (connect entry exported)))))
  (define ((inside procedure) . arguments) (within (λ () (apply procedure arguments))))
  (struct-copy caller made [run (inside (caller-run made))] [reset (inside (caller-reset made))]))

;; isolated : (-> Any) [(Thread -> Any)] -> Any
;; Calls `work` so that its threads, its parameters, its `exit` and its reading all stay its own.
;; `await` waits for its thread, or gives up on it by raising.
(define (isolated work [await thread-wait])
  (define custodian (make-custodian))
  (define outcome (λ () (raise-user-error "the interpreter stopped without a result")))
  (define (leave status)
    (set! outcome (λ () (raise-user-error (format "the interpreter called (exit ~e)" status))))
    (custodian-shutdown-all custodian))
  (define (record)
    (set! outcome
          (with-handlers ([(λ (_) #t) (λ (problem) (λ () (raise problem)))])
            (let ([result (work)]) (λ () result)))))
  (define worker
    (parameterize ([current-custodian custodian]
                   [current-input-port (open-input-string "")]
                   [exit-handler leave])
      (thread record)))
  (dynamic-wind void (λ () (await worker)) (λ () (custodian-shutdown-all custodian)))
  (outcome))

;; Under this inspector, even a struct that its author left opaque can be shown.
(define weaker-inspector (make-inspector))

(define nowhere (make-output-port 'nowhere always-evt (λ (_ start end . _flags) (- end start)) void))

;; compile-file : Path entry (Listof Symbol) (U (Path Syntax -> Syntax) #f) -> Compiled
(define (compile-file file entry remedies rewrite)
  (define is-entry (equal? file (entry-file entry)))
  (define read
    (if (memq 'keep-tests remedies)
        (read-module file)
        (without-self-tests file (entry-names entry) (and is-entry (entry-uses entry)))))
  (define module (if is-entry (export-entry read entry) read))
  (define (compile-as module)
    (define rewritten (if rewrite (rewrite file (expand module)) module))
    (compile (if (memq 'ignore-failures remedies)
                 ((adapter-part "tolerance.rkt" 'ignoring-failures) (expand rewritten))
                 rewritten)))
  (define all (if (script? module) ((adapter-part "script.rkt" 'readings) module) (list module)))
  (let try ([readings all] [first-problem #f])
    (define (try-next problem) (try (cdr readings) (or first-problem problem)))
    (if (null? readings)
        (raise first-problem)
        (with-handlers ([exn:fail:syntax? try-next]) (compile-as (car readings))))))

;; The name under which Racket declares the module in a file.
(define (module-name file)
  (if (regexp-match? #rx"[.]ss$" file) (path-replace-extension file #".rkt") file))

;; resolver-noting : (Hash Path Path) Path -> Procedure
;; A module name resolver that finds the files that the submission's modules require, and notes each
;; in `files` under its module's name.
(define (resolver-noting files entry)
  (define resolve (current-module-name-resolver))
  (define known (make-hash))
  (define (find name from)
    (define file (hash-ref! known (cons name from) (λ () (locate name from))))
    (unless file
      (raise (exn:fail:filesystem
              (format "~a requires ~s, and there is no such file. ~a" (relative from) name
                      "It must be handed in too, or be among the assignment's `support`")
              (current-continuation-marks))))
    (hash-set! files (module-name file) file)
    file)
  (define (redirect path from)
    (cond
      [(and (eq? (head-of path) 'submod) (not (member (cadr path) '("." ".."))))
       (list* 'submod (redirect (cadr path) from) (cddr path))]
      [(and from (string? path)) (find path from)]
      [(and (eq? (head-of path) 'file) (or from (not (file-exists? (cadr path)))))
       (find (cadr path) (or from entry))]
      [(and (member path '(eopl/tests/private/utils (lib "eopl/tests/private/utils.rkt")))
            (not (file-exists?
                  (collection-file-path "utils.rkt" "eopl" "tests" "private" #:fail values))))
       (adapter-file "test-utils.rkt")]
      [else path]))
  (case-lambda
    [(name namespace) (resolve name namespace)]
    [(path source syntax load?)
     (define name (and source (resolved-module-path-name source)))
     (define root (if (pair? name) (car name) name))
     ;; While a module is being compiled, it is not yet named by its path.
     (define from (if (path? root) (hash-ref files root #f) (current-file)))
     (resolve (redirect path from) source syntax load?)]))

;; The submission's file that is being loaded, unless a library is.
(define current-file (make-parameter #f))

;; loader-of : (Hash Path Path) (Path -> Compiled) -> (Path Any -> Any)
;; It never looks in a `compiled` folder, whose files may be older than the source, or another Racket's.
(define (loader-of files code-of)
  (define load-library (current-load/use-compiled))
  (λ (path expected)
    (define file (and expected (hash-ref files path #f)))
    (cond
      [(not file) (parameterize ([current-file #f]) (load-library path expected))]
      ;; Racket is asking after a submodule of a module that it already has.
      [(and (pair? expected) (module-declared? (current-module-declare-name))) (void)]
      [else
       (parameterize ([current-load-relative-directory (simplify-path (build-path file 'up) #f)]
                      [current-file file])
         (eval (code-of file)))])))

;; libraries-of : (Listof Path) (Hash Path Path) -> (Listof Module-Path)
;; The modules outside the submission that its modules import.
(define (libraries-of own files)
  (define (import-name import file)
    (define-values (path _base) (module-path-index-split import))
    (resolved-module-path-name
     ((current-module-name-resolver) path (make-resolved-module-path (module-name file)) #f #f)))
  (define (imports file)
    (map (λ (import) (import-name import file)) (apply append (map cdr (module->imports file)))))
  (filter (λ (name) (and (path? name) (not (hash-ref files name #f))))
          (apply append (map imports own))))

;; namespace-sharing : Namespace (Listof Module-Path) -> Namespace
(define (namespace-sharing source libraries)
  (define namespace (parameterize ([current-namespace source]) (make-base-empty-namespace)))
  (for ([library (in-list libraries)])
    ;; A library that only macros use has no instance to share.
    (with-handlers ([exn:fail? (λ (_) (namespace-attach-module-declaration source library namespace))])
      (namespace-attach-module source library namespace)))
  namespace)

;; Compiled code is kept on disk, so that starting again after a timeout takes no compiling.

(define (cached file cache)
  (define digits
    (map (λ (byte) (number->string (+ 256 byte) 16)) (bytes->list (sha1-bytes (path->bytes file)))))
  (build-path cache (apply string-append digits)))

(define (save compiled file)
  (unless (file-exists? file)
    (with-handlers ([exn:fail? void])
      (call-with-output-file file (λ (out) (write compiled out))))))

(define (restore file)
  (with-handlers ([exn:fail? (λ (_) #f)])
    (define compiled (parameterize ([read-accept-compiled #t]) (call-with-input-file file read)))
    (and (compiled-expression? compiled) compiled)))
