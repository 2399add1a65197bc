#lang racket/base
;; An interpreter for examples/languages/first-scheme.toml. Its entry takes a datum, and it leaves
;; tail calls and continuations to Racket.

(require racket/match)

(define primitives
  (hasheq '+ + '- - '* * '= = '< < 'not not 'eq? eq? 'car car 'cdr cdr 'cons cons
          'null? null? 'pair? pair? 'list list 'call/cc call/cc))

(define globals (make-hasheq))

;; reset-globals : -> Void
(define (reset-globals)
  (hash-clear! globals)
  (for ([(name value) primitives]) (hash-set! globals name (box value))))

;; eval-one : Datum -> Value
(define (eval-one form)
  (match form
    [`(define ,name ,exp) (set-box! (hash-ref! globals name (λ () (box #f))) (evaluate exp '()))]
    [`(begin ,forms ...) (for/last ([form forms]) (eval-one form))]
    [_ (evaluate form '())]))

;; An Env is a (Listof (Pair Symbol (Box Value))).

;; evaluate : Datum Env -> Value
(define (evaluate exp env)
  (define (value-of exp) (evaluate exp env))
  (match exp
    [(? symbol?) (unbox (place-of exp env))]
    [`(quote ,datum) datum]
    [`(if ,test ,yes) (when (value-of test) (value-of yes))]
    [`(if ,test ,yes ,no) (value-of (if (value-of test) yes no))]
    [`(cond) (void)]
    [`(cond (else ,body ...)) (evaluate-all body env)]
    [`(cond (,test ,body ...) ,others ...)
     (define value (value-of test))
     (cond [(not value) (value-of `(cond ,@others))]
           [(null? body) value]
           [else (evaluate-all body env)])]
    [`(lambda ,names ,body ...) (λ values (evaluate-all body (extend names values env)))]
    [`(let ([,names ,exps] ...) ,body ...) (evaluate-all body (extend names (map value-of exps) env))]
    [`(letrec ([,names ,exps] ...) ,body ...)
     (define inner (extend names (map void names) env))
     (for ([name names] [value (map (λ (exp) (evaluate exp inner)) exps)])
       (set-box! (place-of name inner) value))
     (evaluate-all body inner)]
    [`(begin ,body ...) (evaluate-all body env)]
    [`(set! ,name ,exp) (let ([value (value-of exp)]) (set-box! (place-of name env) value))]
    [(cons operator operands) (apply (value-of operator) (map value-of operands))]
    [_ exp]))

;; evaluate-all : (Listof Datum) Env -> Value
(define (evaluate-all body env)
  (match body
    [(list last) (evaluate last env)]
    [(cons first rest) (evaluate first env) (evaluate-all rest env)]))

;; extend : (Listof Symbol) (Listof Value) Env -> Env
(define (extend names values env) (append (map cons names (map box values)) env))

;; place-of : Symbol Env -> (Box Value)
(define (place-of name env)
  (cond [(assq name env) => cdr]
        [else (hash-ref globals name)]))
