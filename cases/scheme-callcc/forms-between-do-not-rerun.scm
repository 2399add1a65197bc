; Only the captured form finishes again. The run then goes on after the form that jumped.
; rules: callcc.top-level
; tags: scheme-callcc
(define k #f)
(* 2 (call/cc (lambda (here) (set! k here) 1)))
'between
(list 'dropped (k 5))
'after
; expect: => 2
; expect: => between
; expect: => 10
; expect: => after
