; The same procedure gives a fraction or a float, as its first guess is.
; rules: number.float number.fraction
; tags: scheme-numbers
(define (root-of-two guess rounds)
  (if (zero? rounds) guess (root-of-two (/ (+ guess (/ 2 guess)) 2) (- rounds 1))))
(list (root-of-two 1 3) (root-of-two 1.0 3))
; expect: => (577/408 1.4142156862745097)
