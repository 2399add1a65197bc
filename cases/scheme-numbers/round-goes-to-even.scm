; A half rounds to the even neighbour, whether it is exact or not.
; rules: number.fraction number.float
; tags: scheme-numbers
(map round '(1/2 3/2 5/2 -5/2 2.5 3.5))
(list (floor -7/2) (ceiling -7/2) (truncate -7/2) (floor -3.5))
; expect: => (0 2 2 -2 2.0 4.0)
; expect: => (-4 -3 -3 -4.0)
