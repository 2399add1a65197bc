; In continuation-passing style every call is a tail call, and the closures hold the work.
; rules: call.tail scheme.tail
; tags: scheme-tail deep
(letrec ((sum (lambda (n k) (if (= n 0) (k 0) (sum (- n 1) (lambda (total) (k (+ n total))))))))
  (sum 2000 (lambda (total) total)))
; expect: => 2001000
