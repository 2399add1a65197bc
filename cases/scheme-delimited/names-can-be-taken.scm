; A program may have a `prompt` or a `control0` of its own, even below the procedure that calls it.
; rules: prompt.return
; tags: scheme-delimited konform-only
(define (both) (list (prompt) (control0 1 2)))
(define-values (prompt control0) (values (lambda () 'mine) +))
(both)
; expect: => (mine 3)
