; The value is that of the middle thunk, although another runs after it.
; rules: wind.order
; tags: scheme-wind
(define (say word) (lambda () (display word) word))
(dynamic-wind (say 'a) (say 'b) (say 'c))
; expect: abc
; expect: => b
