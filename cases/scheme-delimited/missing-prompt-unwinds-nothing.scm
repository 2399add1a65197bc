; The error is raised at the place of the abort, so a handler inside the other prompts catches it.
; rules: prompt.missing
; tags: scheme-delimited guile raises
(call-with-prompt 'here
  (lambda () (list 'inside (guard (c (#t 'caught)) (abort-to-prompt 'elsewhere))))
  (lambda (k) 'wrong))
; expect: => (inside caught)
