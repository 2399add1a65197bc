; `set!` does not define its variable. Chez Scheme does.
; rules: set.write
; tags: scheme-set unlike-chez error
(begin (set! undeclared 1) undeclared)
; expect: => error unbound
