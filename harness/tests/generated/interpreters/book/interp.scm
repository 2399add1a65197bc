;; An evaluator with one thread, whose slice shows as the variable `slice`.
(module interp (lib "eopl.ss" "eopl")
  (require "lang.scm")
  (provide evaluate)

  (define-datatype value value?
    (num-val (number number?))
    (bool-val (truth boolean?))
    (list-val (items (list-of value?)))
    (proc-val (procedure procedure?))
    (mutex-val (closed vector?)))

  (define (wrong kind) (eopl:error 'evaluate "expected a ~a" kind))
  (define (number-in v) (cases value v (num-val (n) n) (else (wrong "number"))))
  (define (truth-in v) (cases value v (bool-val (b) b) (else (wrong "boolean"))))
  (define (procedure-in v) (cases value v (proc-val (p) p) (else (wrong "procedure"))))
  (define (mutex-in v) (cases value v (mutex-val (m) m) (else (wrong "mutex"))))

  (define (bind name v env) (lambda (wanted) (if (eq? wanted name) v (env wanted))))

  ;; Never reset, so that a second program in the same instance would see it.
  (define runs 0)

  (define (evaluate slice program)
    (set! runs (+ runs 1))
    (define (initial name)
      (case name
        ((i) (num-val 1))
        ((v) (num-val 5))
        ((x) (num-val 10))
        ((slice) (num-val slice))
        ((runs) (num-val runs))
        (else (eopl:error 'evaluate "no binding for ~s" name))))
    (walk program initial (lambda (v) (eopl:printf "End of computation.~%") v)))

  (define (walk t env k)
    (define (both a b finish) (walk a env (lambda (a) (walk b env (lambda (b) (finish a b))))))
    (define (closure name body env) (proc-val (lambda (v k) (walk body (bind name v env) k))))
    (cases term t
      (literal (n) (k (num-val n)))
      (variable (name) (k (env name)))
      (difference (a b) (both a b (lambda (a b) (k (num-val (- (number-in a) (number-in b)))))))
      (zero-test (a) (walk a env (lambda (a) (k (bool-val (zero? (number-in a)))))))
      (choice (test yes no) (walk test env (lambda (v) (walk (if (truth-in v) yes no) env k))))
      (binding (name a body) (walk a env (lambda (v) (walk body (bind name v env) k))))
      (recursion (f name a body)
        (letrec ((inner (lambda (wanted) (if (eq? wanted f) (closure name a inner) (env wanted)))))
          (walk body inner k)))
      (abstraction (name body) (k (closure name body env)))
      (call (f a) (both f a (lambda (f a) ((procedure-in f) a k))))
      (numbers (ns) (k (list-val (map num-val ns))))
      (printing (a) (walk a env (lambda (v) (eopl:printf "~a~%" (number-in v)) (k (num-val 1)))))
      (new-mutex () (k (mutex-val (vector #f))))
      (waiting (a)
        (walk a env
              (lambda (v)
                (if (vector-ref (mutex-in v) 0)
                    'uninitialized
                    (begin (vector-set! (mutex-in v) 0 #t) (k (num-val 52))))))))))
