#lang eopl
;; In continuation-passing style, with procedures for continuations.

(require "../../handout/course.rkt")

(define (value-of/k exp env k)
  (cases expression exp
    (const-exp (n) (k n))
    (var-exp (name) (k (env name)))
    (diff-exp (a b)
      (value-of/k a env (lambda (m)
        (value-of/k b env (lambda (n) (k (- m n)))))))
    (zero-exp (a)
      (value-of/k a env (lambda (n) (k (zero? n)))))
    (if-exp (test yes no)
      (value-of/k test env (lambda (value)
        (if (truth value)
            (value-of/k yes env k)
            (value-of/k no env k)))))
    (let-exp (name right body)
      (value-of/k right env (lambda (value)
        (value-of/k body (extend env name value) k))))
    (letrec-exp (name p right body)
      (value-of/k body (extend-recursively env name p right) k))
    (proc-exp (p body) (k (proc-val p body env)))
    (call-exp (operator operand)
      (value-of/k operator env (lambda (f)
        (value-of/k operand env (lambda (a) (apply-procedure/k f a k))))))))

(define (apply-procedure/k f a k)
  (value-of/k (body-of f) (bind f a) k))

(define (run text) (value-of/k (parse text) start values))
