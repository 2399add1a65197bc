; `and` and `or` give the value that settled them, and evaluate nothing after it.
; rules: scheme.conditional
; tags: scheme-forms
(list (and 1 2) (and #f (car '())) (or #f 3 (car '())) (and) (or))
; expect: => (2 #f 3 #t #f)
