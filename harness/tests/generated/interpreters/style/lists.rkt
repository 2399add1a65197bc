#lang racket/base
;; Helpers for lists, one in continuation-passing style and one not.

(provide map/k each)

(define (map/k f items k)
  (if (null? items)
      (k '())
      (f (car items) (λ (first) (map/k f (cdr items) (λ (rest) (k (cons first rest))))))))

(define (each f items)
  (if (null? items) '() (cons (f (car items)) (each f (cdr items)))))
