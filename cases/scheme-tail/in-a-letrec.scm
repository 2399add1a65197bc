; The body of a `letrec` is a tail position.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
(letrec ((loop (lambda (n)
                 (letrec ((next (lambda () (- n 1)))) (if (= n 0) 'done (loop (next)))))))
  (loop 3000))
; expect: => done
