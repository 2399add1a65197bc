; The second branch of an `if` is a tail position.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
(letrec ((loop (lambda (n) (if (= n 0) 'done (loop (- n 1)))))) (loop 3000))
; expect: => done
