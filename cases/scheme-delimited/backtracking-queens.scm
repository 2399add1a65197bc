; A choice tries its options until the rest of the search succeeds.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(define (choose low high) (shift k (let try ((n low)) (and (<= n high) (or (k n) (try (+ n 1)))))))
(define (safe? row placed distance)
  (or (null? placed)
      (and (not (memv (- row (car placed)) (list 0 distance (- distance))))
           (safe? row (cdr placed) (+ distance 1)))))
(reset (let place ((placed '()))
         (if (= (length placed) 6)
             placed
             (let ((row (choose 1 6))) (and (safe? row placed 1) (place (cons row placed)))))))
; expect: => (5 3 1 6 4 2)
