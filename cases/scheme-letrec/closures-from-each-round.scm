; Closures from different rounds of a recursion have different variables.
; rules: proc.close call.apply
; tags: scheme-letrec
(letrec ((make (lambda (n) (if (= n 0) '() (cons (lambda () n) (make (- n 1)))))))
  (let ((all (make 2)))
    (list ((car all)) ((car (cdr all))))))
; expect: => (2 1)
