; A loop that makes floats and fractions keeps none of the old ones.
; rules: number.float
; tags: scheme-numbers deep
; heap: 2048
(let loop ((n 5000) (x 0.0) (q 0))
  (if (zero? n) (list x q) (loop (- n 1) (+ x 0.5) (+ q 1/3))))
; expect: => (2500.0 5000/3)
