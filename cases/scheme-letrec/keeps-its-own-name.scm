; A recursive procedure finds itself though its caller has given its name to another.
; rules: letrec.bind proc.static-scope
; tags: scheme-letrec
(letrec ((count (lambda (n) (if (= n 0) 0 (+ 1 (count (- n 1)))))))
  (let ((old count) (count (lambda (n) 100)))
    (old 3)))
; expect: => 3
