; Two calls of `dynamic-wind` are two winds, even with the very same thunks. Guile takes them for
; one.
; rules: wind.jump
; tags: scheme-wind unlike-guile
(define (in) (display "("))
(define (out) (display ")"))
(let ((k (dynamic-wind in (lambda () (call/cc (lambda (here) here))) out)))
  (if k (dynamic-wind in (lambda () (k #f)) out) 'done))
; expect: ()()()
; expect: => done
