; `case` and quasiquote do not depend on what the program means by `memv`, `cons` or `append`.
; rules: scheme.library macro.transparent
; tags: scheme-forms
(let ((memv #f) (eqv? #f) (cons #f) (append #f) (list #f))
  (case 2 ((1) 'one) ((2) `(,cons ,@'(1 2) end))))
; expect: => (#f 1 2 end)
