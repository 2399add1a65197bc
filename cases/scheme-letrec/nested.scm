; An inner `letrec` can call both itself and the outer one.
; rules: letrec.bind
; tags: scheme-letrec
(letrec ((rows (lambda (r)
                 (letrec ((row (lambda (c) (if (= c 0) (rows (- r 1)) (+ r (row (- c 1)))))))
                   (if (= r 0) 0 (row r))))))
  (rows 3))
; expect: => 14
