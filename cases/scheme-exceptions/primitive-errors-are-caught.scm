; Every kind of error in a running program can be caught.
; rules: exception.object
; tags: scheme-exceptions raises
(define (try thunk) (guard (e (#t 'caught)) (thunk)))
(map try (list (lambda () (car 1)) (lambda () (quotient 1 0)) (lambda () nowhere)
               (lambda () (1 2)) (lambda (missing) 0) (lambda () 'fine)))
; expect: => (caught caught caught caught caught fine)
