#lang eopl
;; A right interpreter for a course's own dialect of MUTABLE-PAIRS. Tests plant differences in it by
;; replacing the texts that are marked "choice".

(define tokens
  '((blank (whitespace) skip)
    (name (letter (arbno letter)) symbol)
    (int (digit (arbno digit)) number)))

(define rules
  '((term (int) literal)
    (term (name) use)
    (term ("op" "(" term "," term "," int ")") arithmetic)
    (term (question) ask)
    (question ("zero?(" term ")") is-zero)
    (term ("if" term "then" term "else" term) choose) ; choice
    (term ("let" name "=" term "in" term) bind)
    (term ("fun" name "=>" term) function)
    (term ("(" term term ")") application)
    (term ("letrec" (arbno name "(" name ")" "=" term) "in" term) recursion)
    (term ("begin" term ";" (arbno term ";") "end") sequence)
    (term ("set" name "=" term) assignment)
    (term ("pair" "(" term "," term ")") couple)
    (term (side "(" term ")") half)
    (side ("left") left-side)
    (side ("right") right-side)
    (term ("setleft" "(" term "," term ")") change-left)
    (term ("setright" "(" term "," term ")") change-right)
    (term ("twice" "(" term ")") doubling)))

(sllgen:make-define-datatypes tokens rules)
(define read-term (sllgen:make-string-parser tokens rules))

(define-datatype value value?
  (num-val (n number?))
  (bool-val (b boolean?))
  (proc-val (f procedure?))
  (mutpair-val (cells vector?)))

(define (wrong) (eopl:error 'value-of "wrong type"))
(define (number-of v) (cases value v (num-val (n) n) (else (wrong))))
(define (cells-of v) (cases value v (mutpair-val (cells) cells) (else (wrong))))
(define (cell-of x env) (cdr (or (assq x env) (eopl:error 'value-of "~s is unbound" x))))
(define (extend x v env) (cons (cons x (vector v)) env))

(define (closure x body saved)
  (proc-val (lambda (v callers) (value-of body (extend x v (saved)))))) ; choice

(define (value-of t env)
  (define (both a b then) (let* ((a (value-of a env)) (b (value-of b env))) (then a b)))
  (define (change place) (lambda (p v) (vector-set! (cells-of p) place v) (num-val 0)))
  (cases term t
    (literal (n) (num-val n))
    (use (x) (vector-ref (cell-of x env) 0))
    (arithmetic (a b code)
      (both a b (lambda (a b) (num-val ((case code ((1) +) ((2) *) ((4) -)) (number-of a) (number-of b))))))
    (ask (q) (cases question q (is-zero (a) (bool-val (zero? (number-of (value-of a env)))))))
    (choose (test a b)
      (cases value (value-of test env) (bool-val (yes) (value-of (if yes a b) env)) (else (wrong)))) ; choice
    (bind (x a body) (value-of body (extend x (value-of a env) env)))
    (function (x body) (closure x body (lambda () env)))
    (application (f a) (both f a (lambda (f a) (cases value f (proc-val (f) (f a env)) (else (wrong))))))
    (recursion (fs xs bodies body)
      (letrec ((binding (lambda (f x body) (cons f (vector (closure x body (lambda () inner))))))
               (inner (append (map binding fs xs bodies) env)))
        (value-of body inner)))
    (sequence (first rest)
      (let loop ((first first) (rest rest))
        (if (null? rest) (value-of first env) (begin (value-of first env) (loop (car rest) (cdr rest))))))
    (assignment (x a) (let* ((cell (cell-of x env)) (v (value-of a env))) (vector-set! cell 0 v) v))
    (couple (a b) (both a b (lambda (a b) (mutpair-val (vector a b)))))
    (half (which p) (vector-ref (cells-of (value-of p env)) (cases side which (left-side () 0) (right-side () 1))))
    (change-left (p v) (both p v (change 0)))
    (change-right (p v) (both p v (change 1)))
    (doubling (a) (num-val (* 2 (number-of (value-of a env)))))))

;; The names that a term uses without binding them, as far as `let` and `if` go.
(define (check-names t bound)
  (cases term t
    (use (x) (or (memq x bound) (eopl:error 'check-names "~s is unbound" x)))
    (choose (test a b) (check-names a bound) (check-names b bound))
    (bind (x a body) (check-names a bound) (check-names body (cons x bound)))
    (else #t)))

(define (run text)
  (let ((program (read-term text)))
    'unchecked ; choice
    (value-of program (extend 'y (num-val 3) '()))))
