; Assigning a parameter does not reach the caller's variable.
; rules: scheme.set
; tags: scheme-forms
(define (clear! n) (set! n 0))
(let ((mine 5)) (clear! mine) mine)
; expect: => 5
