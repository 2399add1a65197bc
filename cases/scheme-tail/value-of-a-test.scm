; A call in the test of an `if` is no tail call: its value is needed there.
; rules: scheme.tail if.push
; tags: scheme-tail
(let ((no (lambda () #f))) ((lambda () (if (no) 'yes 'no))))
; expect: => no
