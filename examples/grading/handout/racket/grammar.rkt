#lang eopl
;; The course's handout: the grammar, and the datatypes that SLLGEN makes of it.

(provide (all-defined-out))

(define tokens
  '((space (whitespace) skip)
    (name (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define grammar
  '((expression (number) const-exp)
    (expression (name) var-exp)
    (expression ("list" "(" (separated-list number ",") ")") list-exp)
    (expression ("-" "(" expression "," expression ")") diff-exp)
    (expression (operator "(" expression ")") unary-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("let" name "=" expression "in" expression) let-exp)
    (expression ("letrec" name "(" name ")" "=" expression "in" expression) letrec-exp)
    (expression ("proc" "(" name ")" expression) proc-exp)
    (expression ("(" expression expression ")") call-exp)
    (expression ("try" expression "catch" "(" name ")" expression) try-exp)
    (expression ("raise" expression) raise-exp)
    (operator ("zero?") zero-op)
    (operator ("car") car-op)
    (operator ("cdr") cdr-op)
    (operator ("null?") null-op)))

(sllgen:make-define-datatypes tokens grammar)

;; parse : String -> Expression
(define parse (sllgen:make-string-parser tokens grammar))

;; meaning : Operator -> (Value -> Value)
(define (meaning op)
  (cases operator op (zero-op () zero?) (car-op () car) (cdr-op () cdr) (null-op () null?)))
