; A closure keeps only the variables that it mentions, so the earlier ones are garbage.
; heap: 2000
; rules: space.closure
; tags: scheme-closures deep
(letrec ((loop (lambda (n older) (if (= n 0) (older) (loop (- n 1) (lambda () n))))))
  (loop 3000 #f))
; expect: => 1
