#lang racket/base
;; Gives a file that names no language the meanings that DrRacket's menu of languages could give it.

(require "files.rkt")
(provide readings)

;; readings : Syntax -> (Listof Syntax)
;; The module in each language that it may be written in, the likeliest first.
(define (readings module)
  (define body (module-body module))
  (define (requires-eopl? form)
    (and (eq? (head-of form) 'require)
         (regexp-match? #rx"eopl(?![-/]t|-)" (format "~s" (datum-of form)))))
  (define languages
    (if (ormap requires-eopl? body)
        '(racket lang/htdp-advanced eopl)
        '(eopl racket lang/htdp-advanced)))
  (append (map (λ (language) (with-body module body language)) languages)
          (list (with-body module (as-at-a-prompt body) 'racket))))

;; as-at-a-prompt : (Listof Syntax) -> (Listof Any)
;; Outside a module, a name may be defined twice, and an unbound one is an error only when reached.
(define (as-at-a-prompt body)
  (define defined (make-hasheq))
  (define (once form)
    (define parts (and (eq? (head-of form) 'define) (syntax->list form)))
    (define target (and parts (>= (length parts) 3) (datum-of (cadr parts))))
    (define name (or (head-of target) target))
    (cond
      [(not (symbol? name)) form]
      [(not (hash-ref defined name #f)) (hash-set! defined name #t) form]
      [(symbol? target) `(set! ,@(cdr parts))]
      [else `(set! ,name (let () ,form ,name))]))
  `((require eopl (prefix-in konform- (only-in racket/base raise-user-error)))
    (define-syntax-rule (#%top . name) (konform-raise-user-error 'name "undefined"))
    ,@(map once body)))
