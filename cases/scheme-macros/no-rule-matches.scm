; A use that fits no pattern is a syntax error.
; rules: macro.match
; tags: scheme-macros error
(define-syntax one (syntax-rules () ((_ a) a)))
(one 1 2)
; expect: => error syntax
