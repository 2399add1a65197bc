; The library's `map` goes on using the library's `cons`, `car` and `reverse`.
; rules: scheme.library
; tags: scheme-forms
(define (cons a b) 'mine)
(define (car p) 'mine)
(define (reverse items) 'mine)
(list (cons 1 2) (map + '(1 2) '(10 20)))
; expect: => (mine (11 22))
