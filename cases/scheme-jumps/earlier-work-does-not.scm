; A return into a body goes on from there, and does not repeat what came before.
; rules: callcc.reenter store.single
; tags: scheme-jumps
(let ((before 0) (after 0) (again #f))
  (set! before (+ before 1))
  (call/cc (lambda (k) (set! again k)))
  (set! after (+ after 1))
  (if (< after 3) (again #f) (list before after)))
; expect: => (1 3)
