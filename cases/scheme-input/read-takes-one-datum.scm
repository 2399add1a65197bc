; Each `read` goes on where the last one stopped, and then comes the end of the file.
; rules: input.read
; tags: scheme-input
(define port (open-input-string "(a . b) 1.5 ; nothing more"))
(read port)
(read port)
(eof-object? (read port))
; expect: => (a . b)
; expect: => 1.5
; expect: => #t
