; Recursion can be built from closures alone.
; rules: proc.close proc.static-scope
; tags: scheme-closures
(let ((fix (lambda (make)
             ((lambda (g) (g g)) (lambda (g) (make (lambda (n) ((g g) n))))))))
  ((fix (lambda (sum) (lambda (n) (if (= n 0) 0 (+ n (sum (- n 1))))))) 4))
; expect: => 10
