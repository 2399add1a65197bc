; A return into a call that has finished finds its parameters as they were.
; rules: callcc.reenter proc.static-scope
; tags: scheme-jumps
(let ((again #f) (first #t))
  (let ((scale (lambda (factor) (* (call/cc (lambda (k) (set! again k) 1)) factor))))
    (let ((n (scale 7)) (factor 1000))
      (if first (begin (set! first #f) (again 3)) n))))
; expect: => 21
