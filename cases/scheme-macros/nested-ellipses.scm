; An inner ellipsis repeats within each turn of the outer one, and may match nothing.
; rules: macro.ellipsis
; tags: scheme-macros
(define-syntax rotate (syntax-rules () ((_ (head item ...) ...) '((item ... head) ...))))
(rotate (a 1 2) (b) (c 3))
; expect: => ((1 2 a) (b) (3 c))
