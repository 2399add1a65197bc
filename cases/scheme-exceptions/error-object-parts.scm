; `error` keeps its message and its irritants apart.
; rules: exception.object
; tags: scheme-exceptions r7rs
(guard (e ((error-object? e) (list (error-object-message e) (error-object-irritants e))))
  (error "too heavy:" 'crate 40))
; expect: => ("too heavy:" (crate 40))
