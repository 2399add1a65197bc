; Each procedure of a `letrec` can call the others.
; rules: scheme.letrec
; tags: scheme-forms
(letrec ((tick (lambda (n) (if (= n 0) '() (cons 'tick (tock (- n 1))))))
         (tock (lambda (n) (if (= n 0) '() (cons 'tock (tick (- n 1)))))))
  (tick 3))
; expect: => (tick tock tick)
