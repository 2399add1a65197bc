; A test need not be a boolean.
; rules: scheme.truth
; tags: scheme-basics
(list (if 'no 1 2) (if (lambda () #f) 3 4) (if (list #f) 5 6))
; expect: => (1 3 5)
