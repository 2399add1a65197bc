; After the handler has called the continuation, a second abort finds the next prompt out.
; rules: prompt.tag
; tags: scheme-delimited guile
(call-with-prompt 'p
  (lambda ()
    (call-with-prompt 'p
      (lambda () (abort-to-prompt 'p 1) (abort-to-prompt 'p 2))
      (lambda (k n) (list 'inner n (k #f)))))
  (lambda (k n) (list 'outer n)))
; expect: => (outer 2)
