; A choice runs the rest of the search once for each option, and joins the answers.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(define (choose options) (shift k (apply append (map k options))))
(reset (let* ((a (choose '(1 2 3 4))) (b (choose '(1 2 3 4))))
         (if (and (< a b) (= (+ a b) 5)) (list (list a b)) (choose '()))))
; expect: => ((1 4) (2 3))
