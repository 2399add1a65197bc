; A closure can stand for a pair.
; rules: proc.close
; tags: scheme-closures
(let ((make (lambda (a b) (lambda (pick) (pick a b)))))
  (let ((p (make 1 2)))
    (list (p (lambda (b a) a)) (p (lambda (b a) b)))))
; expect: => (2 1)
