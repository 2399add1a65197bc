;; A parser and an evaluator for numbers and differences. Each test adds a language and an entry.
(define words '((blank (whitespace) skip) (number (digit (arbno digit)) number)))
(define rules '((term (number) literal) (term ("-" "(" term "," term ")") difference)))
(sllgen:make-define-datatypes words rules)
(define read-term (sllgen:make-string-parser words rules))

(define-datatype value value? (num-val (number number?)))
(define (number-in v) (cases value v (num-val (n) n)))

(define (meaning t)
  (cases term t
    (literal (n) (num-val n))
    (difference (a b) (num-val (- (number-in (meaning a)) (number-in (meaning b)))))))
