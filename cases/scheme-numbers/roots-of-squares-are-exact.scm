; The root of an exact square is exact, and any other root is a float.
; rules: number.fraction
; tags: scheme-numbers
(list (sqrt 16) (sqrt 9/4) (sqrt 2) (sqrt 16.0))
; expect: => (4 3/2 1.4142135623730951 4.0)
