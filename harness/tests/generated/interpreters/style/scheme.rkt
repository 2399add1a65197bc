#lang racket/base
;; A small Scheme in continuation-passing style. Tests edit it.

(require racket/match "lists.rkt")

(define (evaluate exp env k)
  (match exp
    [(? symbol?) (k (look-up exp env))]
    [`(if ,test ,yes ,no) (evaluate test env (λ (value) (evaluate (if value yes no) env k)))]
    [`(lambda ,names ,body)
     (k (λ (operands k) (evaluate body (append (map cons names operands) env) k)))]
    [(? pair?) (map/k (λ (part k) (evaluate part env k)) exp (λ (all) ((car all) (cdr all) k)))]
    [_ (k exp)]))

;; An escape and a handler that stay inside a helper are no borrowing.
(define (look-up name env)
  (let/ec return
    (each (λ (binding) (when (eq? (car binding) name) (return (cdr binding)))) env)
    (with-handlers ([exn:fail? (λ (problem) (raise problem))]) (error 'look-up "~a is unbound" name))))

(define ((primitive procedure) operands k) (k (apply procedure operands)))

(define (capture operands k) ((car operands) (list (λ (operands _) (k (car operands)))) k))

(define (eval-one exp)
  (let/cc stop
    (evaluate exp `((- . ,(primitive -)) (= . ,(primitive =)) (call/cc . ,capture)) stop)))
