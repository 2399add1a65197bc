; An object that the inner copy of a `guard` declines comes to the outer copy, and unwinds to there.
; rules: prompt.handler
; tags: scheme-delimited konform-only
(define k (reset (guard (c ((eq? c 'changed) 'caught)) ((shift k k)))))
(k (lambda ()
     (list 'between
           (with-exception-handler (lambda (c) (raise 'changed))
                                   (lambda () (k (lambda () (raise 'first))))))))
; expect: => caught
