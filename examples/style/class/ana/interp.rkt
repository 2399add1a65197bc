#lang eopl
;; The direct interpreter, handed back behind a wrapper that takes a continuation.

(require "../../handout/course.rkt")

(define (value-of exp env)
  (cases expression exp
    (const-exp (n) n)
    (var-exp (name) (env name))
    (diff-exp (a b) (- (value-of a env) (value-of b env)))
    (zero-exp (a) (zero? (value-of a env)))
    (if-exp (test yes no) (value-of (if (truth (value-of test env)) yes no) env))
    (let-exp (name right body) (value-of body (extend env name (value-of right env))))
    (letrec-exp (name p right body) (value-of body (extend-recursively env name p right)))
    (proc-exp (p body) (proc-val p body env))
    (call-exp (operator operand)
      (let* ([f (value-of operator env)]
             [a (value-of operand env)])
        (value-of (body-of f) (bind f a))))))

(define (value-of/k exp env k) (k (value-of exp env)))

(define (run text) (value-of/k (parse text) start values))
