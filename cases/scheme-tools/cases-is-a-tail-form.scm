; The body of a clause is in tail position, as an interpreter in continuation-passing style needs.
; rules: datatype.cases
; tags: scheme-tools racket deep
; heap: 2048
(require (only-in eopl define-datatype cases))
(define-datatype state state? (stop) (count (n number?)))
(define (run s) (cases state s (stop () 'done) (count (n) (run (if (zero? n) (stop) (count (- n 1)))))))
(run (count 5000))
; expect: => done
