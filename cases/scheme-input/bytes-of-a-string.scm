; A character may take several bytes.
; rules: bytevector.bytes input.read
; tags: scheme-input r7rs unicode
(define port (open-input-bytevector (string->utf8 "λx")))
(read-u8 port)
(bytevector-length (read-bytevector 5 port))
(utf8->string (bytevector 206 187))
; expect: => 206
; expect: => 2
; expect: => "λ"
