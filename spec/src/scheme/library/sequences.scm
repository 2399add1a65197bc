;;; The report's procedures on vectors, strings, characters and symbols that are not primitives.

;; Checks that each of the values passes a test, and gives them back.
(define (%each who passes? description values)
  (%find-tail (lambda (value) (%expect who passes? description value) #f) values)
  values)

(define (%vectors who first others) (%each who vector? "a vector" (cons first others)))
(define (%strings who first others) (%each who string? "a string" (cons first others)))

(define (vector-map procedure first . others)
  (list->vector (apply map procedure (%map vector->list (%vectors 'vector-map first others)))))

(define (string-map procedure first . others)
  (let* ((lists (%map string->list (%strings 'string-map first others)))
         (chars (%keeping-site (apply map procedure lists))))
    (list->string (%each 'string-map char? "a character from its procedure" chars))))

(define (vector-for-each procedure first . others)
  (%for-each-index procedure vector-length vector-ref (%vectors 'vector-for-each first others)))

(define (string-for-each procedure first . others)
  (%for-each-index procedure string-length string-ref (%strings 'string-for-each first others)))

;; Each item is read just before it is used, since the procedure may change later ones.
(define (%for-each-index procedure size item-at sequences)
  (let ((end (apply min (%map size sequences))))
    (do ((index 0 (+ index 1)))
        ((= index end))
      (if (null? (cdr sequences))
          (procedure (item-at (car sequences) index))
          (apply procedure (%map (lambda (sequence) (item-at sequence index)) sequences))))))

(define (string->vector text . range) (list->vector (apply string->list text range)))
(define (vector->string items . range) (list->string (apply vector->list items range)))

(define (%all-same? items)
  (not (%find-tail (lambda (item) (not (eq? item (car items)))) items)))

(define (boolean=? first . others)
  (%all-same? (%each 'boolean=? boolean? "a boolean" (cons first others))))

(define (symbol=? first . others)
  (%all-same? (%each 'symbol=? symbol? "a symbol" (cons first others))))

(define (char-foldcase char) (char-downcase (char-upcase char)))
(define (string-foldcase text) (string-map char-downcase (%common-case text)))

(define (char-ci=? . chars) (apply char=? (%map char-foldcase chars)))
(define (char-ci<? . chars) (apply char<? (%map char-foldcase chars)))
(define (char-ci<=? . chars) (apply char<=? (%map char-foldcase chars)))
(define (char-ci>? . chars) (apply char>? (%map char-foldcase chars)))
(define (char-ci>=? . chars) (apply char>=? (%map char-foldcase chars)))

(define (string-ci=? . texts) (apply string=? (%map string-foldcase texts)))
(define (string-ci<? . texts) (apply string<? (%map string-foldcase texts)))
(define (string-ci<=? . texts) (apply string<=? (%map string-foldcase texts)))
(define (string-ci>? . texts) (apply string>? (%map string-foldcase texts)))
(define (string-ci>=? . texts) (apply string>=? (%map string-foldcase texts)))

(define %eof (%record (%record-type 'eof)))

(define (eof-object) %eof)
(define (eof-object? object) (eq? object %eof))

(define (bytevector? object) (%bytevector? object))
