; A recursive procedure still works after its `letrec` has ended.
; rules: letrec.bind proc.close
; tags: scheme-letrec
((letrec ((sum (lambda (n) (if (= n 0) 0 (+ n (sum (- n 1))))))) sum) 4)
; expect: => 10
