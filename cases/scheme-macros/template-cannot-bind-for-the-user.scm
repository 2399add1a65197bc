; A name that only the template binds is out of the operand's reach.
; rules: macro.hygiene
; tags: scheme-macros
(define it 'global)
(define-syntax with-it (syntax-rules () ((_ value body) (let ((it value)) body))))
(with-it 'local it)
; expect: => global
