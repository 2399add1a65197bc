; A jump from one wind to its sibling leaves and enters those two, but not the one around both.
; rules: wind.jump
; tags: scheme-wind
(define (wind in out thunk) (dynamic-wind (lambda () (display in)) thunk (lambda () (display out))))
(wind "(" ")"
  (lambda ()
    (let ((k (wind "[" "]" (lambda () (call/cc (lambda (here) here))))))
      (if k (wind "<" ">" (lambda () (k #f))) 'done))))
; expect: ([]<>[])
; expect: => done
