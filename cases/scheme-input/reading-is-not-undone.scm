; A continuation does not put back what has been read.
; rules: input.read
; tags: scheme-input
(define port (open-input-string "1 2"))
(define again #f)
(let () (call/cc (lambda (k) (set! again k))) (read port))
(again #f)
; expect: => 1
; expect: => 2
