; A long list can be built and taken apart by plain recursion.
; rules: call.depth
; tags: scheme-tail deep
(letrec ((build (lambda (n) (if (= n 0) '() (cons n (build (- n 1))))))
         (total (lambda (items) (if (null? items) 0 (+ (car items) (total (cdr items)))))))
  (total (build 2000)))
; expect: => 2001000
