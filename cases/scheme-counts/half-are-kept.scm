; The loop, itself one closure, makes 100 pairs and 100 closures and keeps every second one.
; rules: count.pair count.closure live.roots
; tags: scheme-counts
(define kept
  (do ((n 0 (+ n 1))
       (kept '() (let ((longer (cons (lambda () n) kept))) (if (even? n) longer kept))))
      ((= n 100) kept)))
(length kept)
; expect: => 50
; allocated: pairs=100 closures=101
; live: pairs=50 closures=50
