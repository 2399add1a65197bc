; A larger number is refused, and does not wrap. Racket has byte strings instead.
; rules: bytevector.bytes
; tags: scheme-input unlike-racket error
(bytevector-u8-set! (make-bytevector 1 0) 0 256)
; expect: => error type
