;;; Continuations, `dynamic-wind` and parameters.
;;;
;;; The core's continuations know nothing of the dynamic context, which is one immutable vector:
;;; the innermost wind, the exception handlers, and the bindings of parameters.

;; A call of `call/cc` is emitted as the core's own form, so this is no endless loop.
(define (call/cc receiver) (call/cc receiver))

(define-synonym call-with-current-continuation call/cc)

;; The same, but its continuation leaves the dynamic context as it finds it.
(define (%call/bare receiver) (%call/bare (lambda (resume) (receiver resume))))

(define %outermost '#(#(0) () ()))

(define %context %outermost)

(define-syntax %wind (syntax-rules () ((_ context) (vector-ref context 0))))
(define-syntax %handlers (syntax-rules () ((_) (vector-ref %context 1))))
(define-syntax %bindings (syntax-rules () ((_) (vector-ref %context 2))))

;; The bindings that hold. Where there are prompts, they may be those of an outer segment.
(define-syntax %all-bindings (syntax-rules () ((_) (%inherited-ref %context 2))))
(define-synonym %inherited-ref vector-ref)

;; Calls a thunk in another context. A program that never reaches this has only the outermost.
(define (%within context thunk)
  (let ((outside %context))
    (set! %context context)
    (let ((result (thunk)))
      (set! %context outside)
      result)))

;; What `call/cc` makes of a bare continuation in a program that has contexts.
(define (%with-context resume)
  (let ((context %context))
    (define (%continuation . results)
      (%travel-to! context)
      (apply resume results))
    %continuation))

;; A wind is a vector too: how many winds deep it is, the context around it, and its two thunks.
(define-syntax %depth (syntax-rules () ((_ wind) (vector-ref wind 0))))
(define-syntax %outside (syntax-rules () ((_ wind) (vector-ref wind 1))))
(define-syntax %before (syntax-rules () ((_ wind) (vector-ref wind 2))))
(define-syntax %after (syntax-rules () ((_ wind) (vector-ref wind 3))))

(define (dynamic-wind before thunk after)
  (%expect 'dynamic-wind procedure? "a procedure" before)
  (%expect 'dynamic-wind procedure? "a procedure" thunk)
  (%expect 'dynamic-wind procedure? "a procedure" after)
  (%keeping-site (before))
  (let* ((wind (vector (+ (%depth (%wind %context)) 1) %context before after))
         (result (%keeping-site (%within (vector wind (%handlers) (%bindings)) thunk))))
    (after)
    result))

;; Leaves winds from the inside out, as far as the one that both contexts share, and then enters
;; the target's from the outside in. Each thunk runs in the context around its own wind.
(define (%travel-to! target)
  (let move ((from (%wind %context)) (to (%wind target)))
    (cond ((eq? from to))
          ((> (%depth from) (%depth to))
           (set! %context (%outside from))
           ((%after from))
           (move (%wind (%outside from)) to))
          (else
           (move from (%wind (%outside to)))
           (set! %context (%outside to))
           ((%before to)))))
  (set! %context target))

;; A binding is a pair of a parameter's key and its value. The key is itself a pair, of the
;; converter and the value outside every `parameterize`.
(define (make-parameter value . converter)
  (let* ((convert (%optional (make-parameter value . converter) values))
         (key (cons convert (convert value))))
    (define (parameter . operands)
      (let ((binding (or (assq key (%all-bindings)) key)))
        (cond ((null? operands) (cdr binding))
              ((pair? (cdr operands)) (%wrong-arity 'parameter operands))
              ((eq? (car operands) %key-request) (cons %key-request key))
              (else (set-cdr! binding (convert (car operands)))))))
    parameter))

;; No program has this object, so only `parameterize` can ask a parameter for its key.
(define %key-request '(key))

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body ...)
     (%parameterize (list (cons parameter value) ...) (lambda () body ...)))))

(define (%parameterize settings thunk)
  (define (key-of parameter)
    (let ((reply (and (procedure? parameter) (%keeping-site (parameter %key-request)))))
      (if (and (pair? reply) (eq? (car reply) %key-request))
          (cdr reply)
          (%wrong-type 'parameterize "a parameter" parameter))))
  (let bind ((settings settings) (bindings (%all-bindings)))
    (if (null? settings)
        (%within (vector (%wind %context) (%handlers) bindings) thunk)
        (let* ((key (key-of (caar settings)))
               (value (%keeping-site ((car key) (cdar settings)))))
          (bind (cdr settings) (cons (cons key value) bindings))))))

(define (exit . status)
  (%travel-to! %outermost)
  (%exit))

(define (emergency-exit . status) (%exit))
