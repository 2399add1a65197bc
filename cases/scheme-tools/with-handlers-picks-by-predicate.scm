; The first handler whose predicate holds runs, outside the body. With none, the object goes on.
; rules: with-handlers.choose
; tags: scheme-tools racket
(with-handlers ((exn:fail? exn-message))
  (with-handlers ((number? add1) (symbol? list)) (error 'lookup "no binding for ~s" 'x)))
(with-handlers ((number? add1) (symbol? list)) (+ 1 (raise 'up)))
; expect: => "lookup: no binding for x"
; expect: => (up)
