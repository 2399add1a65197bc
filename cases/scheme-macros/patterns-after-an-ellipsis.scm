; An ellipsis leaves enough items for the patterns that follow it.
; rules: macro.ellipsis
; tags: scheme-macros
(define-syntax ends (syntax-rules () ((_ first middle ... last) '(last (middle ...) first))))
(list (ends 1 2 3 4) (ends 1 2))
; expect: => ((4 (2 3) 1) (2 () 1))
