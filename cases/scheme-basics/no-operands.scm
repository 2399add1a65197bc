; The sum of no numbers is 0, and their product is 1.
; rules: int.arithmetic
; tags: scheme-basics
(list (+) (*))
; expect: => (0 1)
