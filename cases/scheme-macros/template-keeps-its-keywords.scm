; Rebinding `if` at the place of use does not disturb a template that mentions it.
; rules: macro.transparent
; tags: scheme-macros
(define-syntax choose (syntax-rules () ((_ test a b) (if test a b))))
(let ((if list)) (choose #f 'a (if 1 2 3)))
; expect: => (1 2 3)
