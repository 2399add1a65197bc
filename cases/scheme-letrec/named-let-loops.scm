; A named `let` is a procedure that its own body can call.
; rules: scheme.let letrec.bind
; tags: scheme-letrec
(let loop ((n 4) (product 1)) (if (= n 0) product (loop (- n 1) (* n product))))
; expect: => 24
