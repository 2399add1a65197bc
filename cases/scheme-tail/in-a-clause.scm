; The end of each `cond` clause is a tail position.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
(letrec ((loop (lambda (n up)
                 (cond ((= n 0) 'done) (up (loop (- n 1) #f)) (else (loop (- n 1) #t))))))
  (loop 3000 #t))
; expect: => done
