; With one variable for the way out, `call/cc` gives continuations that return, and so compose.
; rules: callcc.reenter
; tags: scheme-classics
(define way-out #f)
(define (leave thunk) (let ((value (thunk))) (way-out value)))
(define (reset thunk)
  (let ((outer way-out))
    (call/cc (lambda (k)
               (set! way-out (lambda (value) (set! way-out outer) (k value)))
               (leave thunk)))))
(define (shift receiver)
  (call/cc (lambda (k)
             (leave (lambda () (receiver (lambda (value) (reset (lambda () (k value))))))))))
(+ 1 (reset (lambda () (* 3 (shift (lambda (triple) (triple (triple 2))))))))
; expect: => 19
