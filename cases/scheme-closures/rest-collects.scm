; A rest parameter gets a list of the operands that are left, which may be empty.
; rules: scheme.lambda
; tags: scheme-closures
(list ((lambda all all)) ((lambda all all) 1 2) ((lambda (a . more) (list a more)) 1 2 3))
; expect: => (() (1 2) (1 (2 3)))
