; A jump drops all the calls that wait in between.
; rules: callcc.escape
; tags: scheme-jumps
(list 'found
      (call/cc (lambda (k)
                 (letrec ((walk (lambda (n) (if (= n 3) (k n) (+ 100 (walk (+ n 1)))))))
                   (walk 0)))))
; expect: => (found 3)
