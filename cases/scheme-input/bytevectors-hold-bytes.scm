; A bytevector is changed in place, and compared by its content. Racket has byte strings instead.
; rules: bytevector.bytes
; tags: scheme-input unlike-racket
(define bytes (make-bytevector 2 7))
(bytevector-u8-set! bytes 0 255)
(list (bytevector-u8-ref bytes 0) (bytevector-length bytes) (equal? bytes (bytevector 255 7)))
; expect: => (255 2 #t)
