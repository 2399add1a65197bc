; A recursion that is no tail call may still be deep.
; rules: call.depth
; tags: scheme-tail deep
(letrec ((count (lambda (n) (if (= n 0) 0 (+ 1 (count (- n 1))))))) (count 3000))
; expect: => 3000
