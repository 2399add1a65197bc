; `write` keeps the marks that the reader needs, and `display` drops them.
; rules: data.print
; tags: scheme-data
(write (list "a\"b" #\c))
(newline)
(display "a\"b")
(display #\c)
; expect: ("a\"b" #\c)
; expect: a"bc
