#lang eopl
;; A register machine with a trampoline. Its continuation is a list of frames.

(require "../../handout/course.rkt")

(define pc #f)
(define exp #f)
(define env #f)
(define frames '())
(define val #f)

(define (push! . frame) (set! frames (cons frame frames)))
(define (evaluate! next-exp next-env) (set! exp next-exp) (set! env next-env) (set! pc value-of/k))
(define (return! value) (set! val value) (set! pc apply-cont))

(define (value-of/k)
  (cases expression exp
    (const-exp (n) (return! n))
    (var-exp (name) (return! (env name)))
    (diff-exp (a b) (push! 'left b env) (evaluate! a env))
    (zero-exp (a) (push! 'zero) (evaluate! a env))
    (if-exp (test yes no) (push! 'test yes no env) (evaluate! test env))
    (let-exp (name right body) (push! 'let name body env) (evaluate! right env))
    (letrec-exp (name p right body) (evaluate! body (extend-recursively env name p right)))
    (proc-exp (p body) (return! (proc-val p body env)))
    (call-exp (operator operand) (push! 'operator operand env) (evaluate! operator env))))

(define (apply-cont)
  (define frame (car frames))
  (define (part n) (list-ref frame n))
  (set! frames (cdr frames))
  (case (car frame)
    [(end) (set! pc #f)]
    [(left) (push! 'right val) (evaluate! (part 1) (part 2))]
    [(right) (return! (- (part 1) val))]
    [(zero) (return! (zero? val))]
    [(test) (evaluate! (part (if (truth val) 1 2)) (part 3))]
    [(let) (evaluate! (part 2) (extend (part 3) (part 1) val))]
    [(operator) (push! 'operand val) (evaluate! (part 1) (part 2))]
    [(operand) (evaluate! (body-of (part 1)) (bind (part 1) val))]))

(define (run text)
  (push! 'end)
  (evaluate! (parse text) start)
  (let drive ()
    (cond [pc (pc) (drive)]
          [else val])))
