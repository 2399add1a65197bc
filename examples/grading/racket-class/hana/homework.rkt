#lang racket
;; Subtly wrong: a handler stays in force while it runs, so a raise inside it comes back for ever.

(require (only-in eopl cases) "grammar.rkt")

(struct raised (value))

;; evaluate : Expression (HashTable Symbol Value) -> Value
(define (evaluate e scope)
  (define (here part) (evaluate part scope))
  (define ((closure x body) v) (evaluate body (hash-set scope x v)))
  (cases expression e
    [const-exp (n) n]
    [var-exp (x) (hash-ref scope x)]
    [list-exp (ns) ns]
    [diff-exp (a b) (- (here a) (here b))]
    [unary-exp (op a) ((meaning op) (here a))]
    [if-exp (test yes no) (here (if (here test) yes no))]
    [let-exp (x right body) ((closure x body) (here right))]
    [letrec-exp (f x right body)
      (letrec ([inner (hash-set scope f (λ (v) (evaluate right (hash-set inner x v))))])
        (evaluate body inner))]
    [proc-exp (x body) (closure x body)]
    [call-exp (f a) ((here f) (here a))]
    [try-exp (body x handler)
      (let attempt ([work (λ () (here body))])
        (with-handlers ([raised? (λ (r) (attempt (λ () ((closure x handler) (raised-value r)))))])
          (work)))]
    [raise-exp (a) (raise (raised (here a)))]))

;; run : String -> Value
(define (run text)
  (evaluate (parse text) (hash)))

(displayln (run "-(2, 1)"))
