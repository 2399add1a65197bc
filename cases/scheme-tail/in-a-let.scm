; The body of a `let` is a tail position.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
(letrec ((loop (lambda (n) (let ((m (- n 1))) (if (= m 0) 'done (loop m)))))) (loop 3000))
; expect: => done
