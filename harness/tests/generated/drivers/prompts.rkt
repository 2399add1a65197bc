#lang racket/base
;;; Runs programs of `prompts.toml` on Racket, by the batch protocol, with a prompt around each form.

(require json racket/control)

;; Guile's two procedures, whose tags may be any object.
(define tags (make-hasheq))
(define (tag-for object) (hash-ref! tags object make-continuation-prompt-tag))

(define (call-with-prompt tag thunk handler)
  (call-with-continuation-prompt thunk (tag-for tag) handler))

(define (abort-to-prompt tag . operands)
  (call-with-composable-continuation
   (lambda (k) (apply abort-current-continuation (tag-for tag) k operands))
   (tag-for tag)))

(define-namespace-anchor here)

(define (new-namespace)
  (parameterize ([current-namespace (namespace-anchor->empty-namespace here)])
    (for-each namespace-require '(racket/base racket/control))
    (namespace-set-variable-value! 'call-with-prompt call-with-prompt)
    (namespace-set-variable-value! 'abort-to-prompt abort-to-prompt)
    (current-namespace)))

;; An error that nothing catches ends the run at once, so what `after` thunks then print is dropped.
(define (transcript file)
  (define-values (port namespace) (values (open-output-string) (new-namespace)))
  (define (line text)
    (unless (regexp-match? #rx"(^|\n)$" (get-output-string port)) (newline port))
    (write-string text port)
    (get-output-string port))
  (define ended #f)
  (let/ec stop
    (parameterize ([current-output-port port])
      (call-with-exception-handler
       (lambda (problem)
         (set! ended (or ended (line "=> error: uncaught\n")))
         (stop))
       (lambda ()
         (for ([form (call-with-input-file file (lambda (in) (for/list ([it (in-port read in)]) it)))])
           (for ([value (call-with-values (lambda () (prompt (eval form namespace))) list)])
             (unless (void? value) (line (format "=> ~s\n" value)))))))))
  (or ended (line "")))

(displayln "#konform ready")
(flush-output)
(for ([request (in-lines)])
  (display (transcript (hash-ref (string->jsexpr request) 'file)))
  (displayln "#konform done")
  (flush-output))
