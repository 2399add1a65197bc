; A template in a `let-syntax` sees the outer meaning of the macro's own name.
; rules: macro.scope
; tags: scheme-macros
(define (wrap n) (list 'procedure n))
(let-syntax ((wrap (syntax-rules () ((_ n) (wrap (+ n 1)))))) (wrap 1))
; expect: => (procedure 2)
