; All the steps are evaluated before any variable changes.
; rules: scheme.do
; tags: scheme-forms
(do ((a 0 b) (b 1 (+ a b)) (turns 0 (+ turns 1)))
    ((= turns 10) a))
; expect: => 55
