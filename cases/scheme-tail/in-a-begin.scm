; The last expression of a `begin` is a tail position.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
(letrec ((loop (lambda (n) (if (= n 0) 'done (begin n (loop (- n 1))))))) (loop 3000))
; expect: => done
