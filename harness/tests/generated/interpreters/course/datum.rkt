#lang racket/base
;; A little Scheme whose entry takes a datum and an environment, and is not exported.

(struct closure (names body env))

(define globals (make-hasheq (list (cons '+ +) (cons 'car car) (cons 'list list) (cons 'display display))))
(define (global) '())
(define (start-afresh) (hash-set! globals 'started #t))

(define (evaluate form env)
  (define (part place) (evaluate (list-ref form place) env))
  (cond
    [(symbol? form) (cond [(assq form env) => cdr] [else (hash-ref globals form)])]
    [(not (pair? form)) form]
    [else
     (case (car form)
       [(quote) (cadr form)]
       [(lambda) (closure (cadr form) (cddr form) env)]
       [(define set!) (hash-set! globals (cadr form) (part 2)) (cadr form)]
       [(call/cc) (call/cc (λ (k) (call (part 1) (list k))))]
       [else (call (part 0) (map (λ (operand) (evaluate operand env)) (cdr form)))])]))

(define (call procedure operands)
  (if (closure? procedure)
      (let ([env (append (map cons (closure-names procedure) operands) (closure-env procedure))])
        (for/last ([form (closure-body procedure)]) (evaluate form env)))
      (apply procedure operands)))

;; The first belongs to the interpreter, and the second is a test that never ends.
(evaluate '(define twice (lambda (n) (+ n n))) (global))
(evaluate '((lambda (f) (f f)) (lambda (f) (f f))) (global))
