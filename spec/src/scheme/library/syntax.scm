;;; The report's forms for multiple values and `case-lambda`, and the library's own macros.

;; Multiple values travel as one bundle, so a variable can hold them for a while.
(define (call-with-values producer consumer)
  (apply consumer (%values->list (%keeping-site (producer)))))

(define-syntax let*-values
  (syntax-rules ()
    ((_ () body ...)
     (let () body ...))
    ((_ ((formals expression) more ...) body ...)
     (apply (lambda formals (let*-values (more ...) body ...))
            (%values->list expression)))))

(define-syntax let-values
  (syntax-rules ()
    ((_ ((formals expression) ...) body ...)
     (%let-values ((formals expression) ...) () body ...))))

;; Evaluates every expression before it binds any of the formals.
(define-syntax %let-values
  (syntax-rules ()
    ((_ () evaluated body ...)
     (let*-values evaluated body ...))
    ((_ ((formals expression) more ...) (evaluated ...) body ...)
     (let ((bundle expression))
       (%let-values (more ...) (evaluated ... (formals bundle)) body ...)))))

(define-syntax define-values
  (syntax-rules ()
    ((_ (name ...) expression)
     (%define-each (name ...) (let*-values (((name ...) expression)) (list name ...))))
    ((_ (name ... . rest) expression)
     (%define-each (name ... rest)
                   (let*-values (((name ... . rest) expression)) (list name ... rest))))))

(define-syntax %define-each
  (syntax-rules ()
    ((_ (name ...) expression)
     (begin
       (define remaining expression)
       (define name (let ((next (car remaining))) (set! remaining (cdr remaining)) next))
       ...))))

(define-syntax case-lambda
  (syntax-rules ()
    ((_ (formals body ...) ...)
     (%by-arity (list (cons 'formals (lambda formals body ...)) ...)))))

(define (%by-arity clauses)
  (define (fits? formals operands)
    (if (pair? formals)
        (and (pair? operands) (fits? (cdr formals) (cdr operands)))
        (or (symbol? formals) (null? operands))))
  (lambda operands
    (let try ((clauses clauses))
      (cond ((null? clauses) (%wrong-arity 'case-lambda operands))
            ((fits? (caar clauses) operands) (apply (cdar clauses) operands))
            (else (try (cdr clauses)))))))

;; The value of an expression that runs the program's own code. That code may call the library
;; again, but a later error here still belongs to the call that the program made first.
(define-syntax %keeping-site
  (syntax-rules ()
    ((_ expression)
     (let* ((site (%site)) (result expression))
       (%restore-site! site)
       result))))

;; A `type` error, in the name of the procedure `who`, unless the value passes the test.
(define-syntax %expect
  (syntax-rules ()
    ((_ who passes? description value)
     (unless (passes? value) (%wrong-type who description value)))))

;; The last parameter of `who`, which a call may leave out, from the list of remaining operands.
(define-syntax %optional
  (syntax-rules ()
    ((_ (who required ... . rest) default)
     (cond ((null? rest) default)
           ((null? (cdr rest)) (car rest))
           (else (%wrong-arity 'who (append (list required ...) rest)))))))
