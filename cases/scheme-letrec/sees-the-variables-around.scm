; A `letrec` procedure sees the variables around the `letrec`, at every depth of its recursion.
; rules: letrec.bind proc.static-scope
; tags: scheme-letrec
(let ((step 5))
  (letrec ((count (lambda (n) (if (= n 0) 0 (+ step (count (- n 1)))))))
    (let ((step 100)) (count 3))))
; expect: => 15
