;; Maps over two lists at once, which the library does by making a list of each row.
(define (dot a b) (apply + (map * a b)))
(define digits '(3 1 4 1 5 9 2 6))
(display (do ((n 0 (+ n 1)) (total 0 (+ total (dot digits digits)))) ((= n 300000) total)))
(newline)
