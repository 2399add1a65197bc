; The initialisers of a `let` see the outer variables, and those of a `let*` see the earlier ones.
; rules: scheme.let
; tags: scheme-forms
(define a 1)
(let ((a 2) (b a)) b)
(let* ((a 2) (b a)) b)
; expect: => 1
; expect: => 2
