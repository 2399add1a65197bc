; Procedures that one body defines can call each other.
; rules: scheme.body
; tags: scheme-scope
(define (parity n)
  (define (even n) (if (= n 0) 'even (odd (- n 1))))
  (define (odd n) (if (= n 0) 'odd (even (- n 1))))
  (even n))
(parity 5)
; expect: => odd
