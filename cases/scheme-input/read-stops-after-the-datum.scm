; `read` does not take the character after its datum.
; rules: input.read
; tags: scheme-input
(define port (open-input-string "word(next)"))
(read port)
(read-char port)
; expect: => word
; expect: => #\(
