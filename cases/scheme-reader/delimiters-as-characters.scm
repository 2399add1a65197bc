; After `#\`, a bracket or a semicolon is just a character.
; rules: read.datum
; tags: scheme-reader
(map char->integer (list #\( #\; #\space #\newline #\A))
; expect: => (40 59 32 10 65)
