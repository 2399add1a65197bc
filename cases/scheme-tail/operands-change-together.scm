; A tail call evaluates all its operands before it changes any parameter.
; rules: call.tail call.next
; tags: scheme-tail
(letrec ((fib (lambda (n a b) (if (= n 0) a (fib (- n 1) b (+ a b)))))) (fib 10 0 1))
; expect: => 55
