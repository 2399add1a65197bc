; `throw` and an escaper pass prompts too.
; rules: prompt.escape
; tags: scheme-delimited konform-only
(list 'a (catch 'tag (list 'b (reset (throw 'tag 1)))))
(list 'a (reset (list 'b (reset (+^ 1 2)))))
; expect: => (a 1)
; expect: => 3
