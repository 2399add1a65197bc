; Top-level procedures can call each other.
; rules: scheme.define var.global
; tags: scheme-letrec
(define odds (lambda (items) (if (null? items) '() (cons (car items) (evens (cdr items))))))
(define evens (lambda (items) (if (null? items) '() (odds (cdr items)))))
(odds '(1 2 3 4 5))
; expect: => (1 3 5)
