; The macros of a `letrec-syntax` can use one another.
; rules: macro.scope
; tags: scheme-macros
(letrec-syntax ((even (syntax-rules () ((_) #t) ((_ a b ...) (odd b ...))))
                (odd (syntax-rules () ((_) #f) ((_ a b ...) (even b ...)))))
  (list (even x x) (even x x x)))
; expect: => (#t #f)
