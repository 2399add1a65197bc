; `read-line` drops the end of the line, and `read-string` gives what is left if that is less.
; rules: input.read
; tags: scheme-input r7rs
(define port (open-input-string "one\n\nthree"))
(read-line port)
(read-line port)
(read-string 10 port)
(eof-object? (read-line port))
; expect: => "one"
; expect: => ""
; expect: => "three"
; expect: => #t
