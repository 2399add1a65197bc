; An abort from the handler goes to the next prompt out with that tag.
; rules: prompt.tag
; tags: scheme-delimited guile
(call-with-prompt 'p
  (lambda ()
    (call-with-prompt 'p
      (lambda () (abort-to-prompt 'p 'first))
      (lambda (k why) (if (eq? why 'first) (abort-to-prompt 'p 'second) (list 'inner why)))))
  (lambda (k why) (list 'outer why)))
; expect: => (outer second)
