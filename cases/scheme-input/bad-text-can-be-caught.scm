; Text that is not a datum is an error of the program's data, which a handler can catch.
; rules: input.read
; tags: scheme-input r7rs raises
(guard (c ((read-error? c) 'unreadable)) (read (open-input-string "(a b")))
; expect: => unreadable
