;; Nothing checks that the handler of a `raise` does not return.
(define raise raise-continuable)
