; The operand of a recursive call may be another.
; rules: letrec.bind call.next
; tags: scheme-letrec
(letrec ((ack (lambda (m n)
                (cond ((= m 0) (+ n 1))
                      ((= n 0) (ack (- m 1) 1))
                      (else (ack (- m 1) (ack m (- n 1))))))))
  (ack 2 1))
; expect: => 5
