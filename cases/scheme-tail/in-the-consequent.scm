; The first branch of an `if` is a tail position.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
(letrec ((sum (lambda (n total) (if (< 0 n) (sum (- n 1) (+ total n)) total)))) (sum 3000 0))
; expect: => 4501500
