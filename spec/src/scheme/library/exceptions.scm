;;; Exception handlers, `guard` and error objects.

(define (with-exception-handler handler thunk)
  (%expect 'with-exception-handler procedure? "a procedure" handler)
  (%expect 'with-exception-handler procedure? "a procedure" thunk)
  (%within (%with-handlers (cons handler (%handlers))) thunk))

(define (%with-handlers handlers)
  (vector (%wind %context) handlers (%bindings)))

;; Calls the innermost handler, and stays in its context, where only those outside it are in force.
(define (%enter-handler object)
  (let ((handlers (%handlers)))
    (when (null? handlers) (%give-up object))
    (set! %context (%with-handlers (cdr handlers)))
    (%keeping-site ((car handlers) object))))

(define (raise-continuable object)
  (let* ((context %context)
         (result (%enter-handler object)))
    (set! %context context)
    result))

(define (raise object)
  (%enter-handler object)
  (error "a handler returned, but only `raise-continuable` can go on; it was given" object))

(define-syntax guard
  (syntax-rules (else)
    ((_ (name clause ... (else result ...)) body ...)
     (%guard (lambda () body ...)
             (lambda (name decline) (cond clause ... (else result ...)))))
    ((_ (name clause ...) body ...)
     (%guard (lambda () body ...)
             (lambda (name decline) (cond clause ... (else (decline))))))))

;; The clauses run in the context of the `guard`. If they decline, the object is raised again in
;; the context of the first raise. Each continuation here is given a thunk to run once it is back.
(define (%guard body clauses)
  ((call/cc
     (lambda (at-guard)
       (define (handler object)
         ((%keeping-site
            (call/cc
              (lambda (at-raise)
                (define (decline) (at-raise (lambda () (raise-continuable object))))
                (at-guard (lambda () (clauses object decline))))))))
       (let ((result (with-exception-handler handler body)))
         (lambda () result))))))

;; The fields are a message, irritants, the name of the procedure that complains or #f, the place
;; of the call of `error`, and the fault if a primitive made it or else #f.
(define %error (%record-type 'error))

(define (error-object? object) (%record? object %error))
(define (error-object-message object) (%record-ref 'error-object-message %error object 0))
(define (error-object-irritants object) (%record-ref 'error-object-irritants %error object 1))
(define-syntax %error-who (syntax-rules () ((_ object) (%record-ref 'error %error object 2))))
(define-syntax %error-site (syntax-rules () ((_ object) (%record-ref 'error %error object 3))))
(define-syntax %error-fault (syntax-rules () ((_ object) (%record-ref 'error %error object 4))))

(define-synonym error? error-object?)
(define-synonym condition? error-object?)
(define-synonym condition-message error-object-message)
(define-synonym condition-irritants error-object-irritants)

(define (read-error? object) #f)
(define (file-error? object) #f)

;; Besides the report's form, this takes `(error 'who "message" irritant ...)`.
(define (error first . rest)
  (raise (if (and (or (symbol? first) (not first)) (pair? rest) (string? (car rest)))
             (%record %error (car rest) (cdr rest) first (%site) #f)
             (%record %error first rest #f (%site) #f))))

;; What runs after a primitive's error, in a program that has handlers.
(define (%raise-fault)
  (let ((fault (%last-fault)))
    (raise (%record %error (car fault) '() #f #f fault))))

(define (%give-up object)
  (cond ((not (error-object? object))
         (%uncaught (%format "~a was raised, and no handler caught it" (%abridge object))))
        ((%error-fault object) => %fail)
        (else
         (%restore-site! (%error-site object))
         (%uncaught (%describe object)))))

(define (%describe object)
  (define (irritant value)
    (if (error-object? value) (%format " <~a>" (%describe value)) (%format " ~a" (%abridge value))))
  (apply string-append
         (if (%error-who object) (%format "~a: " (%error-who object)) "")
         (%format "~a" (error-object-message object))
         (let each ((values (error-object-irritants object)))
           (if (pair? values) (cons (irritant (car values)) (each (cdr values))) '()))))
