; A variable under an ellipsis is bound to a list, and under two to a list of lists.
; rules: match.ellipsis
; tags: scheme-tools racket
(require racket/match)
(match '(let ((a 1) (b 2)) x y) (`(let ((,names ,values) ...) ,body ..1) (list names values body)))
(match '((1 2 3) (4)) ((list (list heads tails ...) ...) (list heads tails)))
; expect: => ((a b) (1 2) (x y))
; expect: => ((1 4) ((2 3) ()))
