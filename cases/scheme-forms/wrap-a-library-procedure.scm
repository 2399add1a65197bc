; Until it is redefined a name has the library's value, so a program can keep that and wrap it.
; rules: scheme.library
; tags: scheme-forms
(define plain-abs abs)
(define (abs n) (list 'abs (plain-abs n)))
(abs -3)
; expect: => (abs 3)
