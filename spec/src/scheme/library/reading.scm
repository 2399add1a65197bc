;;; What reads from a port. A program that cannot make a port for input does not get these.

(define (read-error? object) (and (%record? object %error) (eq? (%error-who object) 'read)))

;; The content of the port among the last operands of `who`, which must be open and of this kind.
(define (%input who kind operands)
  (let ((port (cond ((null? operands) (current-input-port))
                    ((null? (cdr operands)) (car operands))
                    (else (%wrong-arity who operands)))))
    (unless (and (port? port) (eq? (%record-ref who %port port 1) kind))
      (%wrong-type who
                   (%format "an open port for the input of ~a"
                            (if (eq? kind 'text-in) 'text 'bytes))
                   port))
    (or (%record-ref who %port port 0)
        (%unsupported
          (%format "`~a` is not supported without a string port: a program has no input" who)))))

(define-syntax %source (syntax-rules () ((_ input) (vector-ref input 0))))
(define-syntax %position (syntax-rules () ((_ input) (vector-ref input 1))))

(define (%items-left input)
  (- ((if (string? (%source input)) string-length bytevector-length) (%source input))
     (%position input)))

;; The next item, after which the port moves on by `step`.
(define (%next-item input item-at step)
  (let ((position (%position input)))
    (cond ((zero? (%items-left input)) %eof)
          (else (vector-set! input 1 (+ position step))
                (item-at (%source input) position)))))

;; The next items, up to a count.
(define (%next-items who input copy count)
  (%expect who %count? "a count of 0 or more" count)
  (let* ((start (%position input)) (end (+ start (min count (%items-left input)))))
    (vector-set! input 1 end)
    (if (and (= start end) (> count 0)) %eof (copy (%source input) start end))))

(define (read-char . port) (%next-item (%input 'read-char 'text-in port) string-ref 1))
(define (peek-char . port) (%next-item (%input 'peek-char 'text-in port) string-ref 0))
(define (char-ready? . port) (%input 'char-ready? 'text-in port) #t)
(define (read-u8 . port) (%next-item (%input 'read-u8 'bytes-in port) bytevector-u8-ref 1))
(define (peek-u8 . port) (%next-item (%input 'peek-u8 'bytes-in port) bytevector-u8-ref 0))
(define (u8-ready? . port) (%input 'u8-ready? 'bytes-in port) #t)

(define (read-string count . port)
  (%next-items 'read-string (%input 'read-string 'text-in port) string-copy count))

(define (read-bytevector count . port)
  (%next-items 'read-bytevector (%input 'read-bytevector 'bytes-in port) bytevector-copy count))

(define (read-bytevector! target . options)
  (let* ((range (if (pair? options) (cdr options) '()))
         (room (bytevector-length (apply bytevector-copy target range)))
         (bytes (if (pair? options) (read-bytevector room (car options)) (read-bytevector room))))
    (cond ((eof-object? bytes) bytes)
          (else (bytevector-copy! target (if (pair? range) (car range) 0) bytes)
                (bytevector-length bytes)))))

;; A line ends in a line feed, a carriage return, or both.
(define (read-line . port)
  (let* ((input (%input 'read-line 'text-in port)) (start (%position input)))
    (let scan ((end start))
      (let ((char (%next-item input string-ref 1)))
        (when (and (eqv? char #\return) (eqv? (%next-item input string-ref 0) #\newline))
          (%next-item input string-ref 1))
        (cond ((and (eof-object? char) (= start end)) char)
              ((or (eof-object? char) (memv char '(#\newline #\return)))
               (string-copy (%source input) start end))
              (else (scan (+ end 1))))))))

;; A port is at its end after an error, so that a loop which catches errors does end.
(define (read . port)
  (let* ((input (%input 'read 'text-in port))
         (outcome (%read (%source input) (%position input) (vector-ref input 2))))
    (vector-set! input 1 (if (pair? outcome) (cadr outcome) (string-length (%source input))))
    (cond ((null? outcome) %eof)
          ((string? outcome) (error 'read outcome))
          (else (vector-set! input 2 (caddr outcome))
                (car outcome)))))
