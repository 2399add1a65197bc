; A program may build `catch` and `throw` itself, from a list of continuations.
; rules: escape.catch scheme.library
; tags: scheme-escapes
(define catchers '())
(define (catch tag thunk)
  (let* ((outer catchers)
         (value (call/cc (lambda (k) (set! catchers (cons (cons tag k) outer)) (thunk)))))
    (set! catchers outer)
    value))
(define (throw tag value) ((cdr (assq tag catchers)) value))
(catch 'a (lambda () (+ 1 (catch 'b (lambda () (throw 'a 5))))))
; expect: => 5
