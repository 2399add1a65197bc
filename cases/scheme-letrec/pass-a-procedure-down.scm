; A procedure that is passed down a recursion keeps its own variables.
; rules: proc.static-scope letrec.bind
; tags: scheme-letrec
(letrec ((each (lambda (f items)
                 (if (null? items) '() (cons (f (car items)) (each f (cdr items)))))))
  (let ((items 10))
    (each (lambda (n) (list n items)) '(1 2))))
; expect: => ((1 10) (2 10))
