; Nor does it pile up empty segments.
; rules: prompt.space
; tags: scheme-delimited racket deep
; heap: 2048
(require racket/control)
(prompt (let loop ((n 5000)) (if (zero? n) 'done (loop (control k (k (- n 1)))))))
; expect: => done
