; A pattern of `pmatch` is quoted already, and a `guard` after it must hold too.
; rules: match.pmatch
; tags: scheme-tools konform-only
(define (kind e)
  (pmatch e
    (,n (guard (number? n) (> n 0)) 'positive)
    ((lambda (,x) ,_) x)
    (`(if . ,parts) parts)
    (else 'other)))
(map kind '(1 0 (lambda (y) y) (if a b)))
; expect: => (positive other y (a b))
