;; Three calls in a row, of which continuations know nothing.
(define (dynamic-wind before thunk after)
  (before)
  (let ((result (thunk)))
    (after)
    result))
