; The body of a `shift` is in tail position of its `reset`, and a `reset` there adds nothing.
; rules: prompt.space
; tags: scheme-delimited racket deep
; heap: 2048
(require racket/control)
(let loop ((n 5000)) (if (zero? n) 'done (reset (+ 1 (shift k (loop (- n 1)))))))
; expect: => done
