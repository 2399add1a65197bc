; A division of integers is never truncated or rounded. It gives a fraction in lowest terms.
; rules: number.fraction
; tags: scheme-numbers
(list (/ 12 4) (/ 7 2) (/ 6 -4) (/ 5) (/ 1 2 3))
; expect: => (3 7/2 -3/2 1/5 1/6)
