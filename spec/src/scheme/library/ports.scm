;;; Ports, and the output of text: to the transcript, or to a port that gathers a string.
;;;
;;; In a program that reaches no port, `display` and its kin are the primitives of the same names.

;; The fields are its content; its kind while it is open, and then #f; and its kind. The content of
;; a port for output is the pieces written so far, last first, or #f for the transcript.
(define %port (%record-type 'port))

(define-syntax %new-port (syntax-rules () ((_ kind content) (%record %port content 'kind 'kind))))

(define-syntax %port-of-kind?
  (syntax-rules ()
    ((_ object kind ...)
     (and (%record? object %port) (or (eq? (%record-ref 'port? %port object 2) 'kind) ...)))))

(define (port? object) (%record? object %port))
(define (output-port? object) (%port-of-kind? object text-out bytes-out))
(define (input-port? object) (%port-of-kind? object text-in bytes-in))
(define (textual-port? object) (%port-of-kind? object text-out text-in))
(define (binary-port? object) (%port-of-kind? object bytes-out bytes-in))

(define current-output-port
  (make-parameter (%new-port text-out #f)
                  (lambda (port) (%expect 'current-output-port output-port? "a port" port) port)))

(define (open-output-string) (%new-port text-out '()))

(define (get-output-string port)
  (let ((written (and (%port-of-kind? port text-out) (%record-ref 'port? %port port 0))))
    (unless written (%wrong-type 'get-output-string "a string port" port))
    (apply string-append (reverse written))))

(define (output-port-open? port) (and (%record-ref 'port-open? %port port 1) #t))
(define (close-port port) (%record-set! 'close-port %port port 1 #f))

(define-synonym input-port-open? output-port-open?)
(define-synonym close-output-port close-port)
(define-synonym close-input-port close-port)

(define (call-with-port port procedure)
  (let ((result (procedure port)))
    (close-port port)
    result))

(define (call-with-output-string procedure)
  (let ((port (open-output-string)))
    (procedure port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  (call-with-output-string (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

;; Writes a string that the program cannot change later.
(define (%put who text port)
  (unless (eq? (%record-ref who %port port 1) 'text-out)
    (%wrong-type who "an open port for the output of text" port))
  (let ((written (%record-ref who %port port 0)))
    (if written
        (%record-set! who %port port 0 (cons text written))
        (%write-string text))))

(define (display value . port)
  (%put 'display (%format "~a" value) (%optional (display value . port) (current-output-port))))

(define (write value . port)
  (%put 'write (%format "~s" value) (%optional (write value . port) (current-output-port))))

(define-synonym write-simple write)

(define (newline . port)
  (%put 'newline "\n" (%optional (newline . port) (current-output-port))))

(define (write-char char . port)
  (%expect 'write-char char? "a character" char)
  (%put 'write-char (string char) (%optional (write-char char . port) (current-output-port))))

(define (write-string text . options)
  (%expect 'write-string string? "a string" text)
  (if (null? options)
      (%put 'write-string (string-copy text) (current-output-port))
      (%put 'write-string (apply string-copy text (cdr options)) (car options))))

(define (printf template . operands)
  (apply fprintf (current-output-port) template operands))

(define (fprintf port template . operands)
  (%put 'printf (apply %format #f template operands) port))

(define (format first . rest)
  (cond ((eq? first #t) (apply printf rest))
        ((output-port? first) (apply fprintf first rest))
        (else (apply %format first rest))))

;; Nothing is ever held back.
(define-synonym flush-output-port void)
(define-synonym flush-output void)
