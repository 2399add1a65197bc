#lang eopl
;; The course's handout: the grammar of LETREC, environments, and procedures as values.

(provide (all-defined-out))

(define tokens
  '((space (whitespace) skip)
    (name (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define grammar
  '((expression (number) const-exp)
    (expression (name) var-exp)
    (expression ("-" "(" expression "," expression ")") diff-exp)
    (expression ("zero?" "(" expression ")") zero-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("let" name "=" expression "in" expression) let-exp)
    (expression ("letrec" name "(" name ")" "=" expression "in" expression) letrec-exp)
    (expression ("proc" "(" name ")" expression) proc-exp)
    (expression ("(" expression expression ")") call-exp)))

(sllgen:make-define-datatypes tokens grammar)

;; parse : String -> Expression
(define parse (sllgen:make-string-parser tokens grammar))

(define-datatype closure closure?
  (proc-val (parameter symbol?) (body expression?) (env procedure?)))

;; An environment is a procedure from a name to its value.
(define (start name)
  (case name [(i) 1] [(v) 5] [(x) 10] [else (eopl:error 'start "~a is unbound" name)]))

;; extend : Env Symbol Value -> Env
(define (extend env name value)
  (lambda (wanted) (if (eq? wanted name) value (env wanted))))

;; extend-recursively : Env Symbol Symbol Expression -> Env
(define (extend-recursively env name parameter body)
  (define (inner wanted) (if (eq? wanted name) (proc-val parameter body inner) (env wanted)))
  inner)

;; body-of : Value -> Expression
(define (body-of f) (cases closure f (proc-val (parameter body env) body)))

;; bind : Value Value -> Env
;; The environment in which the body of `f` is evaluated.
(define (bind f operand)
  (cases closure f (proc-val (parameter body env) (extend env parameter operand))))

;; truth : Value -> Boolean
(define (truth value)
  (if (boolean? value) value (eopl:error 'truth "~s is no boolean" value)))
