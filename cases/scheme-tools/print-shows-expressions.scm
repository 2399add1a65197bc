; `print` quotes data, and shows a variant as a call of its constructor.
; rules: datatype.print
; tags: scheme-tools racket
(require (only-in plai/datatype define-type))
(define-type Shape (dot) (bar (len number?)))
(for-each println (list 1 "s" 'a '(1 (b)) ''c (bar 4) (list 'a (dot)) (cons (dot) 1) (vector (dot))))
; expect: 1
; expect: "s"
; expect: 'a
; expect: '(1 (b))
; expect: ''c
; expect: (bar 4)
; expect: (list 'a (dot))
; expect: (cons (dot) 1)
; expect: (vector (dot))
