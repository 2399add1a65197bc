; An object that no clause wants goes to the next `guard` out.
; rules: exception.guard
; tags: scheme-exceptions raises
(guard (e ((symbol? e) (list 'outer e)))
  (guard (e ((number? e) (list 'inner e)))
    (raise 'oops)))
; expect: => (outer oops)
