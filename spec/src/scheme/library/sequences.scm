;;; The report's procedures on vectors, strings, characters and symbols that are not primitives.

(define (%as-lists who passes? description ->list sequences)
  (%map (lambda (sequence) (%expect who passes? description sequence) (->list sequence))
        sequences))

(define (%vectors who vectors) (%as-lists who vector? "a vector" vector->list vectors))
(define (%strings who strings) (%as-lists who string? "a string" string->list strings))

(define (vector-map procedure first . others)
  (list->vector (apply map procedure (%vectors 'vector-map (cons first others)))))

(define (vector-for-each procedure first . others)
  (%for-each-index procedure vector-length vector-ref (cons first others)))

(define (string-map procedure first . others)
  (list->string (%keeping-site (apply map procedure (%strings 'string-map (cons first others))))))

(define (string-for-each procedure first . others)
  (%for-each-index procedure string-length string-ref (cons first others)))

;; Each item is read just before it is used, since the procedure may change later ones.
(define (%for-each-index procedure size item-at sequences)
  (do ((end (apply min (%map size sequences)))
       (index 0 (+ index 1)))
      ((= index end))
    (apply procedure (%map (lambda (sequence) (item-at sequence index)) sequences))))

(define (string->vector text . range) (list->vector (apply string->list text range)))
(define (vector->string items . range) (list->string (apply vector->list items range)))

(define (%all-same? who passes? description items)
  (%map (lambda (item) (%expect who passes? description item)) items)
  (not (%find-tail (lambda (item) (not (eq? item (car items)))) items)))

(define (boolean=? a b . more) (%all-same? 'boolean=? boolean? "a boolean" (cons a (cons b more))))
(define (symbol=? a b . more) (%all-same? 'symbol=? symbol? "a symbol" (cons a (cons b more))))

(define (char-foldcase char) (char-downcase (char-upcase char)))
(define (string-foldcase text) (string-map char-downcase (string-upcase text)))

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

;; No value has these types.
(define (bytevector? object) #f)
(define (eof-object? object) #f)
(define (input-port? object) #f)
(define (binary-port? object) #f)
