; Any number of procedures can call one another.
; rules: letrec.bind
; tags: scheme-letrec
(letrec ((red (lambda (n) (if (= n 0) 0 (green (- n 1)))))
         (green (lambda (n) (if (= n 0) 1 (blue (- n 1)))))
         (blue (lambda (n) (if (= n 0) 2 (red (- n 1))))))
  (red 8))
; expect: => 2
