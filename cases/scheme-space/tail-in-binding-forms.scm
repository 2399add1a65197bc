; The end of the body of each binding form is a tail position.
; heap: 2000
; rules: scheme.tail space.tail
; tags: scheme-space deep
(define (loop n)
  (define a (- n 1))
  (let ((b a)) (let* ((c b)) (letrec ((d c)) (begin 'effect (if (= d 0) 'done (loop d)))))))
(loop 3000)
; expect: => done
