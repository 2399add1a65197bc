; Under a backquote a name is itself, and a comma goes back to patterns.
; rules: match.pattern
; tags: scheme-tools racket
(require racket/match)
(define (f v)
  (match v
    (`(lambda (,x) ,body) (list 'lambda x body))
    (`(quote ,d) d)
    (`(,(? symbol? f) . ,operands) (list f operands))
    (`#(,a ,@rest) rest)
    (`,other 'other)))
(map f '((lambda (y) y) 'z (g 1 2) #(1 2 3) (1)))
; expect: => ((lambda y y) z (g (1 2)) (2 3) other)
