; The second part of a pair need not be a list.
; rules: list.build data.print
; tags: scheme-lists
(let ((both (cons 1 2))) (list both (cdr both) (cons 0 both)))
; expect: => ((1 . 2) 2 (0 1 . 2))
