#lang racket/base
;; Rewrites a submission's modules, once they are expanded, so that `record.rkt` sees every call.
;; What the student wrote becomes a place with a file and a line. What macros add stays unseen.

(require syntax/kerncase "files.rkt" "record.rkt")
(provide instrument)

;; Where an expression stands. `form` is the nearest form around it that the student wrote, and
;; `owner` the id of its procedure. `waiter` names what waits for its value, if anything may.
;; It is `certain?` unless a macro's `lambda` lies between, which may be called in tail position.
(struct context (form owner waiter certain?))

;; instrument : Path Syntax -> Syntax
(define (instrument file expanded)
  (remember! (read-module file))
  (parameterize ([current-file file])
    (rewrite-module expanded (context (datum->syntax #f #f (vector file 1 0 #f #f)) #f #f #f))))

(define current-file (make-parameter #f))

;; ---- The student's own text

(define written (make-hash))  ; (file . position) -> the list or name that was read there
(define files (make-hash))    ; path -> its name inside the submission

(define (spot stx) (cons (syntax-source stx) (syntax-position stx)))
(define (written? stx) (hash-has-key? written (spot stx)))

(define (remember! stx)
  (cond
    [(pair? stx) (remember! (car stx)) (remember! (cdr stx))]
    [(syntax? stx)
     (when (and (path? (syntax-source stx)) (syntax-position stx) (syntax-line stx))
       (hash-set! written (spot stx) stx)
       (hash-ref! files (syntax-source stx) (λ () (announce (syntax-source stx)))))
     (remember! (syntax-e stx))]))

(define (announce path)
  (new-source! (relative path) (file->text path))
  (relative path))

;; head : Syntax -> (U Symbol #f)
;; The first word of the form that the student wrote where this one stands.
(define (head stx)
  (define parts (syntax-e (hash-ref written (spot stx) #'#f)))
  (and (pair? parts) (identifier? (car parts)) (syntax-e (car parts))))

(define (location stx)
  (list 'file (hash-ref files (syntax-source stx) "") 'line (or (syntax-line stx) 1)))

(define (quoted name) (format "`~a`" name))

;; binding : Identifier -> String
;; What a variable is known by in all modules.
(define (binding id)
  (define found (identifier-binding id))
  (define module (and (pair? found) (resolved-module-path-name (module-path-index-resolve (car found)))))
  (format "~a ~a"
          (path-replace-extension (if (path? module) module (current-file)) #"")
          (identifier-binding-symbol id)))

;; ---- Modules and definitions

(define (rebuild stx . parts) (datum->syntax stx (apply list* parts) stx stx))
(define (parts stx) (syntax->list stx))
(define (first-of stx) (car (syntax-e stx)))

(define (rewrite-module stx outer)
  (syntax-case stx ()
    [(word name language body)
     (let ([forms (for/list ([form (cdr (parts #'body))]) (rewrite-top form (within form outer)))])
       (rebuild stx #'word #'name #'language (list (rebuild #'body (first-of #'body) forms))))]))

;; Constructors are half of a typical submission's code, and none of its evaluator.
(define (datatype? stx) (memq (head stx) '(define-datatype sllgen:make-define-datatypes)))

(define (rewrite-top stx here)
  (kernel-syntax-case stx #f
    [(module . _) (rewrite-module stx here)]
    [(module* . _) (rewrite-module stx here)]
    [(define-values ids value)
     (ormap datatype? (cons stx (parts #'ids)))
     stx]
    [(define-values ids value)
     (rebuild stx (first-of stx) #'ids (list (rewrite-bound #'ids #'value here #f)))]
    [_ (rewrite stx here)]))

;; ---- Expressions

(define (within stx outer) (if (written? stx) (struct-copy context outer [form stx]) outer))

;; waiting : context (U String #f) -> context
;; Inside something that has more to do: `waiter`, or else the form around it.
(define (waiting here [waiter #f])
  (define word (head (context-form here)))
  (struct-copy context here [waiter (or waiter (and word (quoted word)) "the code around it")] [certain? #t]))

;; rewrite : Syntax context -> Syntax
(define (rewrite stx outer)
  (define here (within stx outer))
  (define (same . parts) (rebuild stx (first-of stx) parts))
  (define (early part) (rewrite part (waiting here)))
  (kernel-syntax-case stx #f
    [id (identifier? #'id) (rewrite-variable stx here)]
    [_ (lambda? stx) (rewrite-lambda stx here #f #f)]
    [(if test then otherwise) (same (early #'test) (rewrite-branch #'then here) (rewrite-branch #'otherwise here))]
    [(begin . body) (apply same (rewrite-body #'body here))]
    [(begin0 . body) (apply same (map early (parts #'body)))]
    [(let-values . _) (rewrite-let stx here #f)]
    [(letrec-values . _) (rewrite-let stx here #t)]
    [(set! id value) (same #'id (early #'value))]
    [(with-continuation-mark key value body) (same (early #'key) (early #'value) (rewrite #'body here))]
    [(#%expression inner) (same (rewrite #'inner here))]
    [(#%plain-app operator . operands) (rewrite-call stx #'operator (parts #'operands) here)]
    [_ stx]))

(define (rewrite-body body here)
  (let next ([forms (if (syntax? body) (parts body) body)])
    (if (null? (cdr forms))
        (list (rewrite (car forms) here))
        (let ([first (rewrite (car forms) (waiting here "the code after it"))])
          (cons first (next (cdr forms)))))))

(define (rewrite-branch stx here)
  (if (context-owner here)
      #`(begin (#%plain-app '#,reach! '#,(new-place! 'branch 'owner (context-owner here)))
               #,(rewrite stx here))
      (rewrite stx here)))

(define (rewrite-let stx here recursive?)
  (syntax-case stx ()
    [(word ([ids value] ...) . body)
     (let ([bindings (for/list ([ids (parts #'(ids ...))] [value (parts #'(value ...))])
                       (list ids (rewrite-bound ids value here recursive?)))])
       (rebuild stx #'word bindings (rewrite-body #'body here)))]))

;; rewrite-bound : Syntax Syntax context Boolean -> Syntax
;; The right side of a definition or a binding.
(define (rewrite-bound ids value here recursive?)
  (define name (syntax-case ids () [(id) #'id] [_ #f]))
  (define waiter
    (cond [(null? (parts ids)) "the code after it"]
          [else (and name (written? name) (format "the binding of `~a`" (syntax-e name)))]))
  (if (lambda? value)
      (rewrite-lambda value (waiting (within value here)) name recursive?)
      (rewrite value (waiting here waiter))))

(define (lambda? stx) (kernel-syntax-case stx #f [(#%plain-lambda . _) #t] [(case-lambda . _) #t] [_ #f]))

;; rewrite-lambda : Syntax context (U Identifier #f) Boolean [Boolean] -> Syntax
;; One that a macro made inside a procedure is a part of that procedure, unless it may recur or
;; is returned.
(define (rewrite-lambda stx here name recursive? [applied? #f])
  (define cases? (kernel-syntax-case stx #f [(case-lambda . _) #t] [_ #f]))
  (define clauses (if cases? (map parts (cdr (parts stx))) (list (cdr (parts stx)))))
  (define (with-bodies rewrite-one)
    (define new (for/list ([clause clauses]) (cons (car clause) (rewrite-one (cdr clause)))))
    (rebuild stx (first-of stx) (if cases? new (car new))))
  (define owner (context-owner here))
  (define named? (and name (written? name)))
  (define word (format "~a" (head stx)))
  (cond
    [(or (not owner) recursive? named? (not (context-waiter here)) (regexp-match? #rx"lambda|λ" word))
     (define operands (apply max 0 (map (λ (clause) (count-formals (car clause))) clauses)))
     (define place
       (apply new-procedure! 'name (and named? (syntax-e name)) 'binding (and name (binding name))
              'operands operands 'within owner
              'inline (and owner (or applied? (and recursive? (not (regexp-match? #rx"lambda|λ|^def" word)))))
              (location (if named? name (context-form here)))))
     (define inside (context (context-form here) (place-id place) #f #f))
     (define new
       (with-bodies
        (λ (body) (list #`(#%plain-app '#,enter '#,place (#%plain-lambda () #,@(rewrite-body body inside)))))))
     (if owner #`(begin (#%plain-app '#,make! '#,place) #,new) new)]
    [else
     (define inside (struct-copy context (waiting here) [certain? #f]))
     (with-bodies (λ (body) (rewrite-body body inside)))]))

(define (count-formals formals)
  (cond [(syntax? formals) (if (identifier? formals) 1 (count-formals (syntax-e formals)))]
        [(pair? formals) (add1 (count-formals (cdr formals)))]
        [else 0]))

(define (rewrite-call stx operator operands here)
  (define (early part) (rewrite part (waiting here)))
  (define new-operator
    (if (lambda? operator) (rewrite-lambda operator (waiting (within operator here)) #f #f #t) (early operator)))
  (define new (rebuild stx (first-of stx) new-operator (map early operands)))
  (cond
    ;; A macro such as `with-handlers` hands procedures to one of its own, which calls them.
    [(and (context-owner here) (or (written? stx) (ormap lambda? operands)))
     (define site
       (site-at here 'binding (and (identifier? operator) (binding operator)) 'operands (length operands)
                'waiter (context-waiter here) 'waits (context-certain? here)))
     #`(#%plain-app '#,call '#,site (#%plain-lambda () #,new))]
    [else new]))

(define (site-at here . fields)
  (define form (context-form here))
  (apply new-site! 'owner (context-owner here) 'callee (head form) (append (location form) fields)))

;; rewrite-variable : Identifier context -> Syntax
;; Racket's own ways to jump are replaced by ones that are recorded.
(define (rewrite-variable id here)
  (define found (identifier-binding id))
  (define (stand-in maker . more) #`(#%plain-app '#,maker '#,(site-at here) #,id #,@more))
  (case (and (context-owner here) (pair? found) (library? (car found)) (cadr found))
    [(call/cc call-with-current-continuation eopl:call-with-current-continuation
              call-with-composable-continuation)
     (stand-in capture #''#t)]
    [(call/ec call-with-escape-continuation) (stand-in capture #''#f)]
    [(raise error raise-user-error abort-current-continuation) (stand-in throw)]
    [else id]))

(define (library? module)
  (define-values (path _base) (module-path-index-split module))
  (and path (not (hash-ref files (resolved-module-path-name (module-path-index-resolve module)) #f))))
