; The key is evaluated once, however many clauses are tried.
; rules: scheme.conditional
; tags: scheme-forms
(case (begin (display "key") 5) ((1 2) 'low) ((3 4) 'middle) ((5 6) 'high))
; expect: key
; expect: => high
