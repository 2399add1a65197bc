; Each round removes one prompt and brings one back.
; rules: prompt.space
; tags: scheme-delimited racket deep
; heap: 2048
(require racket/control)
(reset0 (let loop ((n 5000)) (if (zero? n) 'done (loop (shift0 k (k (- n 1)))))))
; expect: => done
