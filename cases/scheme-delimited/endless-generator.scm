; Only the latest continuation of an endless generator is alive.
; rules: prompt.space shift.compose
; tags: scheme-delimited racket deep
; heap: 2048
(require racket/control)
(define (squares) (reset (let from ((n 0)) (shift k (cons (* n n) k)) (from (+ n 1)))))
(define (item step index) (if (zero? index) (car step) (item ((cdr step) #f) (- index 1))))
(item (squares) 4000)
; expect: => 16000000
