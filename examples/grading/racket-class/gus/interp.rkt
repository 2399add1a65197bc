#lang eopl
;; Right: continuation-passing, with a second continuation for exceptions.

(require "grammar.rkt")

;; run : String -> Value
(define (run text)
  (value-of (parse text) '() (lambda (v) v) (lambda (v) (eopl:error 'run "uncaught: ~s" v))))

;; value-of : Expression Alist (Value -> Value) (Value -> Value) -> Value
(define (value-of exp env k fail)
  (define (then part next) (value-of part env next fail))
  (define (bind name v env) (cons (cons name v) env))
  (cases expression exp
    (const-exp (n) (k n))
    (var-exp (name) (k (cdr (assq name env))))
    (list-exp (numbers) (k numbers))
    (diff-exp (a b) (then a (lambda (m) (then b (lambda (n) (k (- m n)))))))
    (unary-exp (op a) (then a (lambda (v) (k ((meaning op) v)))))
    (if-exp (test yes no) (then test (lambda (v) (then (if v yes no) k))))
    (let-exp (name right body) (then right (lambda (v) (value-of body (bind name v env) k fail))))
    (letrec-exp (name x right body)
      (letrec ((f (lambda (v k fail) (value-of right (bind x v (bind name f env)) k fail))))
        (value-of body (bind name f env) k fail)))
    (proc-exp (x body) (k (lambda (v k fail) (value-of body (bind x v env) k fail))))
    (call-exp (rator rand) (then rator (lambda (f) (then rand (lambda (v) (f v k fail))))))
    (try-exp (body x handler)
      (value-of body env k (lambda (v) (value-of handler (bind x v env) k fail))))
    (raise-exp (a) (then a fail))))
