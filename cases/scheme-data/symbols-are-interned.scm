; A symbol made while the program runs is the same object as the one in its text.
; rules: data.equivalence
; tags: scheme-data
(eq? 'ab (string->symbol (string-append "a" "b")))
; expect: => #t
