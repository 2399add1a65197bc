; A definition and an assignment print nothing. Each other value gets a line.
; rules: scheme.top-level
; tags: scheme-forms
(define n 1)
(set! n 2)
n
"text"
; expect: => 2
; expect: => "text"
