; A tail call binds new variables, so a closure from one round keeps its own.
; rules: call.tail proc.close
; tags: scheme-tail
(letrec ((loop (lambda (n get) (if (= n 0) (get) (loop (- n 1) (lambda () n)))))) (loop 3 #f))
; expect: => 1
