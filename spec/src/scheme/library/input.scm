;;; Ports that read a string or a bytevector, and ports that gather a bytevector.

;; The content of a port for input is a vector: what it reads, how far it has got, and whether
;; `read` folds case. The first port has none, since a program is given no input.
(define current-input-port
  (make-parameter (%new-port text-in #f)
                  (lambda (port) (%expect 'current-input-port input-port? "a port" port) port)))

(define (%new-input source) (vector source 0 #f))

(define (open-input-string text)
  (%expect 'open-input-string string? "a string" text)
  (%new-port text-in (%new-input (string-copy text))))

(define (open-input-bytevector bytes)
  (%expect 'open-input-bytevector bytevector? "a bytevector" bytes)
  (%new-port bytes-in (%new-input (bytevector-copy bytes))))

(define (call-with-input-string text procedure) (procedure (open-input-string text)))

(define (with-input-from-string text thunk)
  (parameterize ((current-input-port (open-input-string text))) (thunk)))

(define (open-output-bytevector) (%new-port bytes-out '()))

(define (get-output-bytevector port)
  (unless (%port-of-kind? port bytes-out)
    (%wrong-type 'get-output-bytevector "a bytevector port" port))
  (apply bytevector-append (reverse (%record-ref 'port? %port port 0))))

(define (%put-bytes who bytes port)
  (unless (eq? (%record-ref who %port port 1) 'bytes-out)
    (%wrong-type who "an open port for the output of bytes" port))
  (%record-set! who %port port 0 (cons bytes (%record-ref who %port port 0))))

(define (write-u8 byte . port)
  (%put-bytes 'write-u8 (bytevector byte) (%optional (write-u8 byte . port) (current-output-port))))

(define (write-bytevector bytes . options)
  (if (null? options)
      (%put-bytes 'write-bytevector (bytevector-copy bytes) (current-output-port))
      (%put-bytes 'write-bytevector (apply bytevector-copy bytes (cdr options)) (car options))))
