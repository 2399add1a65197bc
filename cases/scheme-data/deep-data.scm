; Data nested far down its `car` side survives collection, and can be compared.
; rules: data.depth data.equivalence
; tags: scheme-data deep
(do ((n 0 (+ n 1)) (a '() (list a)) (b '() (list b)))
    ((= n 20000) (list (equal? a b) (equal? a (list b)))))
; expect: => (#t #f)
