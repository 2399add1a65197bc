; A variable that matched once is copied into every repetition.
; rules: macro.ellipsis
; tags: scheme-macros
(define-syntax label (syntax-rules () ((_ name item ...) '((name item) ...))))
(label n 1 2)
; expect: => ((n 1) (n 2))
