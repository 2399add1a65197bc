; `map` calls its procedure on the first item first.
; rules: data.traversal
; tags: scheme-data operand-order
(map (lambda (n) (display n) (* n n)) '(1 2 3))
; expect: 123
; expect: => (1 4 9)
