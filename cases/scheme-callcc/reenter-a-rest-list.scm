; Each return into a call builds a new rest list, so a change to the first does not show in the
; second.
; rules: callcc.reenter scheme.lambda
; tags: scheme-callcc mutable-pairs
(define k #f)
(define (take-first . items) (let ((first (car items))) (set-car! items 'taken) first))
(take-first 'a (call/cc (lambda (here) (set! k here) 1)))
(k 2)
; expect: => a
; expect: => a
