; One procedure's text can be running in several calls at once, each with its own variables.
; rules: proc.close call.apply
; tags: scheme-closures
(let ((twice (lambda (f) (lambda (n) (f (f n))))))
  (((twice twice) (lambda (n) (* n 2))) 1))
; expect: => 16
