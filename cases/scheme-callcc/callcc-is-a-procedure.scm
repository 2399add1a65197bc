; `call/cc` is a value too, and not a special form.
; rules: callcc.escape
; tags: scheme-callcc
(map call-with-current-continuation (list (lambda (k) 1) (lambda (k) (+ 10 (k 2)))))
; expect: => (1 2)
