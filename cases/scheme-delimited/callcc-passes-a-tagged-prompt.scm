; A prompt with a tag of its own is ordinary work to `call/cc`.
; rules: prompt.callcc
; tags: scheme-delimited guile
(list 'a (call/cc (lambda (k) (call-with-prompt 'p (lambda () (k 1)) (lambda (j) 'handled)))))
; expect: => (a 1)
