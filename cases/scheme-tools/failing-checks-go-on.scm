; A check that fails, or raises, prints one line, and the program goes on.
; rules: check.result
; tags: scheme-tools konform-only
(check-equal? (+ 1 1) 3)
(test (error 'parse "bad input") 0)
(test/exn 1 "bad")
(test/exn (error 'parse "bad input") "bad")
'end
; expect: FAILED (check-equal? (+ 1 1) 3): got 2, expected 3
; expect: FAILED (test (error (quote parse) "bad input") 0): raised the error "parse: bad input"
; expect: FAILED (test/exn 1 "bad"): got 1, expected an error
; expect: => end
