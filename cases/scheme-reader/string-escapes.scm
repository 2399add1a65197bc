; An escape is two characters in the text and one in the string.
; rules: read.datum
; tags: scheme-reader
(map char->integer (string->list "\"\\\n;"))
; expect: => (34 92 10 59)
