;;; What course programs commonly take from their Scheme, though the report does not have it.

(define true #t)
(define false #f)
(define null '())
(define empty '())
(define nil '())

(define-synonym 1+ add1)
(define-synonym 1- sub1)
(define-synonym -1+ sub1)
(define-synonym empty? null?)
(define-synonym first car)
(define-synonym second cadr)
(define-synonym third caddr)
(define-synonym fourth cadddr)
(define-synonym rest cdr)
(define-synonym drop list-tail)
(define-synonym eopl:printf printf)
(define-synonym eopl:error error)
(define-synonym assertion-violation error)

(define (atom? object) (not (pair? object)))
(define (identity value) value)
(define (displayln value . port) (apply display value port) (apply newline port))
(define (writeln value . port) (apply write value port) (apply newline port))
(define (bitwise-not n) (- -1 n))

(define (arithmetic-shift n places)
  (if (negative? places) (floor-quotient n (expt 2 (- places))) (* n (expt 2 places))))

(define %gensyms 0)

(define (gensym . prefix)
  (set! %gensyms (+ %gensyms 1))
  (string->symbol (%format "~a%~a" (%optional (gensym . prefix) 'g) %gensyms)))

;;; Syntax

(define-syntax assert
  (syntax-rules ()
    ((_ test) (or test (error "this assertion is false:" 'test)))))

(define-syntax define-syntax-rule
  (syntax-rules ()
    ((_ (name . pattern) template)
     (define-syntax name (syntax-rules () ((_ . pattern) template))))))

(define-syntax begin0
  (syntax-rules ()
    ((_ first rest ...) (let ((result first)) rest ... result))))

(define-syntax λ
  (syntax-rules ()
    ((_ formals body ...) (lambda formals body ...))))

(define-syntax receive
  (syntax-rules ()
    ((_ formals expression body ...) (let*-values ((formals expression)) body ...))))

(define-syntax fluid-let
  (syntax-rules ()
    ((_ ((name value) ...) body ...)
     (let* ((others (list value ...))
            (swap! (lambda ()
                     (let ((next others))
                       (set! others (list name ...))
                       (begin (set! name (car next)) (set! next (cdr next)))
                       ...))))
       (dynamic-wind swap! (lambda () body ...) swap!)))))

;;; Streams and boxes

(define-syntax cons-stream
  (syntax-rules ()
    ((_ first rest) (cons first (delay rest)))))

(define the-empty-stream '())
(define (stream-cdr stream) (force (cdr stream)))

(define-synonym stream-car car)
(define-synonym stream-null? null?)

(define %box (%record-type 'box))

(define (box value) (%record %box value))
(define (box? object) (%record? object %box))
(define (unbox box) (%record-ref 'unbox %box box 0))
(define (set-box! box value) (%record-set! 'set-box! %box box 0 value))

;;; Lists

(define (cons* first . rest)
  (if (null? rest) first (cons first (apply cons* rest))))

(define-synonym list* cons*)

(define (last-pair items)
  (%expect 'last-pair pair? "a pair" items)
  (if (pair? (cdr items)) (last-pair (cdr items)) items))

(define (last items) (car (last-pair items)))

(define (list-head items count)
  (%expect 'list-head %count? "a count of 0 or more" count)
  (let each ((rest items) (count count))
    (cond ((zero? count) '())
          ((pair? rest) (cons (car rest) (each (cdr rest) (- count 1))))
          (else (%wrong-type 'list-head "a list that is long enough" items)))))

(define (%count? n) (and (exact-integer? n) (>= n 0)))

(define-synonym take list-head)

(define (append! . lists)
  (fold-right (lambda (items tail)
                (cond ((null? items) tail)
                      ((null? tail) items)
                      (else (set-cdr! (last-pair items) tail) items)))
              '()
              lists))

(define-synonym reverse! reverse)

(define (iota count . options)
  (%expect 'iota %count? "a count of 0 or more" count)
  (let ((start (if (pair? options) (car options) 0))
        (step (if (> (length options) 1) (cadr options) 1)))
    (do ((index (- count 1) (- index 1))
         (items '() (cons (+ start (* index step)) items)))
        ((< index 0) items))))

(define (build-list count procedure) (%map procedure (iota count)))

(define (append-map procedure . lists) (apply append (apply map procedure lists)))

(define (filter keep? items)
  (let each ((items (%list 'filter items)))
    (cond ((null? items) '())
          ((keep? (car items)) (cons (car items) (each (cdr items))))
          (else (each (cdr items))))))

(define (partition keep? items)
  (let each ((items (%list 'partition items)) (in '()) (out '()))
    (cond ((null? items) (values (reverse in) (reverse out)))
          ((keep? (car items)) (each (cdr items) (cons (car items) in) out))
          (else (each (cdr items) in (cons (car items) out))))))

(define (delete item items) (filter (lambda (other) (not (equal? item other))) items))

;; Some Schemes give `remove` a predicate and others an item.
(define (remove unwanted items)
  (if (procedure? unwanted)
      (filter (lambda (item) (not (unwanted item))) items)
      (delete unwanted items)))

(define (find wanted? items)
  (let ((tail (%find-tail wanted? (%list 'find items))))
    (and tail (car tail))))

(define (any procedure items . others)
  (let each ((rows (%rows 'any (cons items others))))
    (cond ((null? rows) #f)
          ((null? (cdr rows)) (apply procedure (car rows)))
          (else (or (apply procedure (car rows)) (each (cdr rows)))))))

(define (every procedure items . others)
  (let each ((rows (%rows 'every (cons items others))))
    (cond ((null? rows) #t)
          ((null? (cdr rows)) (apply procedure (car rows)))
          (else (and (apply procedure (car rows)) (each (cdr rows)))))))

(define-synonym ormap any)
(define-synonym exists any)
(define-synonym andmap every)
(define-synonym for-all every)

(define (%fold combine result items)
  (if (pair? items) (%fold combine (combine (car items) result) (cdr items)) result))

;; Folds with a procedure that takes an item of each list, and then the result so far.
(define (%fold-rows who arrange combine initial items others)
  (if (null? others)
      (%fold combine initial (arrange (%list who items)))
      (%fold (lambda (row result) (apply combine (append row (list result))))
             initial
             (arrange (%rows who (cons items others))))))

(define (fold combine initial items . others)
  (%fold-rows 'fold values combine initial items others))

(define (fold-right combine initial items . others)
  (%fold-rows 'fold-right reverse combine initial items others))

(define-synonym foldl fold)
(define-synonym foldr fold-right)

(define (fold-left combine initial items . others)
  (if (null? others)
      (%fold (lambda (item result) (combine result item)) initial (%list 'fold-left items))
      (%fold (lambda (row result) (apply combine result row))
             initial
             (%rows 'fold-left (cons items others)))))

(define (reduce combine if-empty items)
  (if (null? (%list 'reduce items)) if-empty (%fold combine (car items) (cdr items))))

;; A stable merge sort. Schemes disagree on whether the list or the procedure comes first.
(define (sort items less?)
  (define (merge left right)
    (cond ((null? left) right)
          ((null? right) left)
          ((less? (car right) (car left)) (cons (car right) (merge left (cdr right))))
          (else (cons (car left) (merge (cdr left) right)))))
  (define (sort-first count items)
    (if (= count 1)
        (list (car items))
        (let ((half (quotient count 2)))
          (merge (sort-first half items) (sort-first (- count half) (list-tail items half))))))
  (cond ((and (procedure? items) (not (procedure? less?))) (sort less? items))
        ((vector? items) (list->vector (sort (vector->list items) less?)))
        ((null? (%list 'sort items)) '())
        (else (sort-first (length items) items))))

(define-synonym list-sort sort)
