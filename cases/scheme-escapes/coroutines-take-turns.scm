; Each `resume` returns the value with which its coroutine is next called.
; rules: escape.coroutine
; tags: scheme-escapes konform-only
(define asker
  (coroutine (lambda (n) (let* ((a (resume adder n)) (b (resume adder 5))) (list a b)))))
(define adder
  (coroutine (lambda (n) (let more ((total n)) (more (+ total (resume asker total)))))))
(asker 10)
; expect: => (10 15)
