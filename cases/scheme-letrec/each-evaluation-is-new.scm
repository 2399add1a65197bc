; Each evaluation of a `letrec` makes procedures with variables of their own.
; rules: letrec.bind proc.close
; tags: scheme-letrec
(let ((times (lambda (m) (letrec ((go (lambda (n) (if (= n 0) 0 (+ m (go (- n 1))))))) go))))
  (let ((by-two (times 2)) (by-five (times 5)))
    (list (by-two 3) (by-five 3))))
; expect: => (6 15)
