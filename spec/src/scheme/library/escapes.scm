;;; The control operators that courses build from continuations.

(define-syntax let/cc
  (syntax-rules ()
    ((_ name body ...) (call/cc (lambda (name) body ...)))))

(define-syntax let/ec
  (syntax-rules ()
    ((_ name body ...) (call/ec (lambda (name) body ...)))))

(define-synonym call/ec call/cc)
(define-synonym call/1cc call/cc)
(define-synonym call-with-escape-continuation call/ec)

;; Each `catch` that has been entered and not left, innermost first: its tag and its continuation.
(define %catches (make-parameter '()))

(define-syntax catch
  (syntax-rules ()
    ((_ tag body ...) (%catch tag (lambda () body ...)))))

(define (%catch tag body)
  (let/cc leave
    (parameterize ((%catches (cons (cons tag leave) (%catches))))
      (body))))

(define (throw tag value)
  (let ((found (assv tag (%catches))))
    (if found
        ((cdr found) value)
        (error 'throw "no `catch` has the tag" tag))))

;; The continuation of a whole top-level form, which has nothing left to do.
(define %end-form #f)
(let/cc end (set! %end-form end))

(define (escaper procedure)
  (%expect 'escaper procedure? "a procedure" procedure)
  (lambda operands (%end-form (apply procedure operands))))

(define +^ (escaper +))

;; A pair that holds where the running coroutine goes on when it is next called, or #f outside one.
(define %running (make-parameter #f))

(define (coroutine procedure)
  (%expect 'coroutine procedure? "a procedure" procedure)
  (let ((next (list #f)))
    (set-car! next (lambda (value) (parameterize ((%running next)) (procedure value))))
    (lambda (value) ((car next) value))))

(define (resume other value)
  (%expect 'resume procedure? "a coroutine" other)
  (let/cc here
    (when (%running) (set-car! (%running) here))
    (other value)))
