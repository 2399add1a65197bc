; Hygiene is about bindings. A quoted name from a template is the ordinary symbol.
; rules: macro.hygiene
; tags: scheme-macros
(define-syntax name (syntax-rules () ((_) (let ((t 1)) 't))))
(eq? (name) 't)
; expect: => #t
