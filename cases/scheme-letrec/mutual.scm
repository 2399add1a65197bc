; Two procedures of one `letrec` can call each other.
; rules: letrec.bind scheme.letrec
; tags: scheme-letrec
(letrec ((even (lambda (n) (if (= n 0) #t (odd (- n 1)))))
         (odd (lambda (n) (if (= n 0) #f (even (- n 1))))))
  (list (even 6) (even 7)))
; expect: => (#t #f)
