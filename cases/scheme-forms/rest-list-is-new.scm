; A rest list is new even under `apply`, so changing it leaves the caller's list alone.
; rules: scheme.lambda
; tags: scheme-forms mutable-pairs
(define (spoil . items) (set-car! items 'spoilt) items)
(define mine (list 1 2))
(apply spoil mine)
mine
; expect: => (spoilt 2)
; expect: => (1 2)
