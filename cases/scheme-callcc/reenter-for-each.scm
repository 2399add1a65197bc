; A jump back into `for-each` goes on from the item that it had reached.
; rules: callcc.reenter data.traversal
; tags: scheme-callcc
(define k #f)
(define (visit item) (display item) (when (eq? item 'b) (call/cc (lambda (here) (set! k here)))))
(let () (for-each visit '(a b c)) 'end)
(k #f)
; expect: abc
; expect: => end
; expect: c
; expect: => end
