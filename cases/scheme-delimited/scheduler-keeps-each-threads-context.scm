; Each thread has its own bindings, and its `dynamic-wind` is left and entered at every switch.
; rules: prompt.parameter prompt.wind
; tags: scheme-delimited racket
(require racket/control)
(define name (make-parameter 'nobody))
(define queue '())
(define (add! thunk) (set! queue (append queue (list thunk))))
(define (yield) (shift k (add! (lambda () (k #f)))))
(define (spawn! who)
  (add! (lambda ()
          (parameterize ((name who))
            (dynamic-wind (lambda () (display "["))
                          (lambda () (display (name)) (yield) (display (name)))
                          (lambda () (display "]")))))))
(for-each spawn! '(a b))
(let run () (unless (null? queue) (let ((next (car queue))) (set! queue (cdr queue)) (reset (next)) (run))))
; expect: [a][b][a][b]
