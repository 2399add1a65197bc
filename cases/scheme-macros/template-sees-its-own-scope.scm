; The `n` in the template is the one in scope where the macro was defined.
; rules: macro.transparent
; tags: scheme-macros
(let ((n 'definition))
  (let-syntax ((get (syntax-rules () ((_) n))))
    (let ((n 'use)) (list n (get)))))
; expect: => (use definition)
