; `errorf` is Chez Scheme's, and raises an error as `error` does.
; rules: errorf.raise
; tags: scheme-tools unlike-racket unlike-guile
(guard (c (#t (error? c))) (errorf 'lookup "no binding for ~s" 'x))
; expect: => #t
