(define (down n) (if (= n 0) 0 (+ 1 (down (- n 1)))))
(down 500)
(guard (e (#t (write e))) (raise (quote oops)))
(map (lambda (x) (* x x)) (list 1 2 3))
(car 5)
; expect: => 500
; expect: oops
; expect: => (1 4 9)
; expect: => error type
