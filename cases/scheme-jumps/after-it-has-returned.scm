; A continuation still works after its `call/cc` has returned.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((v (call/cc (lambda (k) (list k))))) (if (pair? v) ((car v) 5) (* v 2)))
; expect: => 10
