;;; The report's procedures on lists that call other procedures. They go from left to right, and
;;; change nothing that they have built, so a continuation may come back into them.

(define (map procedure items . others)
  (if (null? others)
      (%map procedure (%list 'map items))
      (%map (lambda (row) (apply procedure row)) (%rows 'map (cons items others)))))

(define (%map procedure items)
  (if (pair? items)
      (let ((first (procedure (car items))))
        (cons first (%map procedure (cdr items))))
      '()))

(define (for-each procedure items . others)
  (if (null? others)
      (let ((site (%site)))
        ;; The list is not checked first: it may be circular, or grow as it is walked.
        (let each ((rest items))
          (cond ((pair? rest) (procedure (car rest)) (each (cdr rest)))
                ((null? rest) (void))
                (else (%restore-site! site) (%wrong-type 'for-each "a list" items)))))
      (for-each (lambda (row) (apply procedure row)) (%rows 'for-each (cons items others)))))

(define (%list who value)
  (%expect who list? "a list" value)
  value)

;; A list of the first items of some lists, then of the second, and so on until the shortest ends.
(define (%rows who lists)
  (let next ((rests lists) (rows '()))
    (let split ((lists lists) (rests rests) (firsts '()) (laters '()))
      (cond ((null? rests) (next (reverse laters) (cons (reverse firsts) rows)))
            ((pair? (car rests))
             (split (cdr lists) (cdr rests) (cons (caar rests) firsts) (cons (cdar rests) laters)))
            ((null? (car rests)) (reverse rows))
            (else (%wrong-type who "a list" (car lists)))))))

(define (member item items . compare)
  (let ((same? (%optional (member item items . compare) #f)))
    (if same?
        (%find-tail (lambda (other) (same? item other)) (%list 'member items))
        (%member item items))))

(define (assoc key entries . compare)
  (let ((same? (%optional (assoc key entries . compare) #f)))
    (if same?
        (let ((tail (%find-tail (lambda (entry) (same? key (car entry))) (%list 'assoc entries))))
          (and tail (car tail)))
        (%assoc key entries))))

(define (%find-tail wanted? items)
  (and (pair? items)
       (if (wanted? (car items)) items (%find-tail wanted? (cdr items)))))
