; A continuation that is called in tail position piles up no prompts.
; rules: prompt.space
; tags: scheme-delimited racket deep
; heap: 2048
(require racket/control)
(reset (let loop ((n 5000)) (if (zero? n) 'done (loop (shift k (k (- n 1)))))))
; expect: => done
