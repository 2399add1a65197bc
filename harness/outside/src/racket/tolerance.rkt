#lang racket/base
;; Lets a module finish loading though one of its top-level expressions fails, as a self-test may.

;; Under their own names, these would clash with the bindings that the student's language gives them.
(require (only-in racket/base [with-handlers konform-with-handlers] [void konform-void]) "files.rkt")
(provide ignoring-failures)

;; ignoring-failures : Syntax -> Syntax
;; Takes and gives a fully expanded module.
(define (ignoring-failures module)
  (define (guarded form)
    (if (declaration? form) form #`(konform-with-handlers ([konform-void konform-void]) #,form)))
  (define parts (syntax->list module))
  (define body (syntax->list (cadddr parts)))
  (define (like original parts) (datum->syntax original parts original original))
  (like module
        (list (car parts) (cadr parts) (caddr parts)
              (like (cadddr parts) (cons (car body) (map guarded (cdr body)))))))

(define (declaration? form)
  (and (head-of form)
       (ormap (λ (keyword) (free-identifier=? (car (syntax-e form)) keyword))
              (syntax->list
               #'(define-values define-syntaxes begin-for-syntax module module*
                  #%require #%provide #%declare)))))
