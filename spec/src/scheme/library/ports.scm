;;; Output ports: the transcript, and ports that gather a string.
;;;
;;; In a program that reaches no port, `display` and its kin are the primitives of the same names.

;; The fields are the strings written so far, last first, or #f for the transcript; and whether
;; the port is open.
(define %port (%record-type 'port))

(define (output-port? object) (%record? object %port))

(define-synonym port? output-port?)
(define-synonym textual-port? output-port?)

(define current-output-port
  (make-parameter (%record %port #f #t)
                  (lambda (port) (%expect 'current-output-port port? "a port" port) port)))

(define (open-output-string) (%record %port '() #t))

(define (get-output-string port)
  (let ((written (%record-ref 'get-output-string %port port 0)))
    (unless written (%wrong-type 'get-output-string "a string port" port))
    (apply string-append (reverse written))))

(define (output-port-open? port) (%record-ref 'output-port-open? %port port 1))
(define (close-port port) (%record-set! 'close-port %port port 1 #f))

(define-synonym close-output-port close-port)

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
  (unless (%record-ref who %port port 1) (%wrong-type who "an open port" port))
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
        ((port? first) (apply fprintf first rest))
        (else (apply %format first rest))))

;; Nothing is ever held back.
(define-synonym flush-output-port void)
(define-synonym flush-output void)
