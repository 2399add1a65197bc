; A macro that never stops expanding is reported, and does not hang.
; rules: macro.match
; tags: scheme-macros konform-only error
(define-syntax again (syntax-rules () ((_ a) (list (again a)))))
(again 1)
; expect: => error syntax
