; Rules are tried from the top, and `_` matches anything without binding it.
; rules: macro.match
; tags: scheme-macros
(define-syntax shape
  (syntax-rules () ((_ (_ _)) 'two) ((_ (_ . _)) 'pair) ((_ #(_)) 'vector) ((_ 0) 'zero) ((_ _) 'other)))
(list (shape (a b)) (shape (a b c)) (shape #(a)) (shape 0) (shape 1))
; expect: => (two pair vector zero other)
