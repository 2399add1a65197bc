; A `check-expect` may stand above the procedure that it tests.
; rules: check.late
; tags: scheme-tools konform-only
(check-expect (double 2) 5)
(define (double n) (* 2 n))
'end
; expect: => end
; expect: FAILED (check-expect (double 2) 5): got 4, expected 5
