; lang: ../profiles/scheme.toml
(define (reset x) (list (quote shift) x))
(define match 3)
(display (reset match))
(call/cc (lambda (k) (+ 1 (k 2))))
; expect: (shift 3)
; expect: => 2
