;; Every prompt has the same tag.
(define call-with-prompt
  (let ((prompting call-with-prompt)) (lambda (tag thunk handler) (prompting 'any thunk handler))))

(define abort-to-prompt
  (let ((aborting abort-to-prompt) (apply apply))
    (lambda (tag . operands) (apply aborting 'any operands))))
