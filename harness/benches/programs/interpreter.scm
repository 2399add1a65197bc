;; An interpreter in continuation-passing style, with closures for continuations.
(define (extend names values env)
  (if (null? names)
      env
      (cons (cons (car names) (car values)) (extend (cdr names) (cdr values) env))))

(define (value-of e env k)
  (cond ((number? e) (k e))
        ((symbol? e) (k (cdr (assq e env))))
        (else
         (case (car e)
           ((if) (value-of (cadr e) env
                           (lambda (test) (value-of (if test (caddr e) (cadddr e)) env k))))
           ((lambda) (k (lambda (values k) (value-of (caddr e) (extend (cadr e) values env) k))))
           ((+ - <) (values-of (cdr e) env
                               (lambda (both) (k (operate (car e) (car both) (cadr both))))))
           (else (values-of e env (lambda (all) ((car all) (cdr all) k))))))))

(define (values-of es env k)
  (if (null? es)
      (k '())
      (value-of (car es) env
                (lambda (first) (values-of (cdr es) env (lambda (rest) (k (cons first rest))))))))

(define (operate name a b)
  (cond ((eq? name '+) (+ a b)) ((eq? name '-) (- a b)) (else (< a b))))

(display (value-of '((lambda (fib) (fib fib 27))
                     (lambda (fib n) (if (< n 2) n (+ (fib fib (- n 1)) (fib fib (- n 2))))))
                   '()
                   (lambda (answer) answer)))
(newline)
