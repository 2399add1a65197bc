; A `lambda` that is called where it is written is only a `let`.
; rules: count.scheme-closure
; tags: scheme-counts
((lambda (a) (let* ((b a) (c b)) (or #f c))) 4)
; expect: => 4
; allocated: closures=0
