; A variable with no step carries over what the body assigned to it.
; rules: scheme.do
; tags: scheme-forms
(do ((i 1 (+ i 1)) (sum 0))
    ((> i 4) sum)
  (set! sum (+ sum i)))
; expect: => 10
