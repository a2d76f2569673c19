; The procedures that are written in Scheme. A script cannot see the names that start with %.
;
; Those that walk a list loop, and so need no frame for each element.

(define else #t)
(define eqv? eq?)
(define (boolean? x) (or (eq? x #t) (eq? x #f)))
(define (symbol=? a b) (eq? (%want-symbol a) (%want-symbol b)))
(define (void . ignored) (if #f #f))

;;; Pairs and lists

(define (caar x) (car (car x)))
(define (cadr x) (car (cdr x)))
(define (cdar x) (cdr (car x)))
(define (cddr x) (cdr (cdr x)))
(define (caaar x) (car (car (car x))))
(define (caadr x) (car (car (cdr x))))
(define (cadar x) (car (cdr (car x))))
(define (caddr x) (car (cdr (cdr x))))
(define (cdaar x) (cdr (car (car x))))
(define (cdadr x) (cdr (car (cdr x))))
(define (cddar x) (cdr (cdr (car x))))
(define (cdddr x) (cdr (cdr (cdr x))))
(define (caaaar x) (car (car (car (car x)))))
(define (caaadr x) (car (car (car (cdr x)))))
(define (caadar x) (car (car (cdr (car x)))))
(define (caaddr x) (car (car (cdr (cdr x)))))
(define (cadaar x) (car (cdr (car (car x)))))
(define (cadadr x) (car (cdr (car (cdr x)))))
(define (caddar x) (car (cdr (cdr (car x)))))
(define (cadddr x) (car (cdr (cdr (cdr x)))))
(define (cdaaar x) (cdr (car (car (car x)))))
(define (cdaadr x) (cdr (car (car (cdr x)))))
(define (cdadar x) (cdr (car (cdr (car x)))))
(define (cdaddr x) (cdr (car (cdr (cdr x)))))
(define (cddaar x) (cdr (cdr (car (car x)))))
(define (cddadr x) (cdr (cdr (car (cdr x)))))
(define (cdddar x) (cdr (cdr (cdr (car x)))))
(define (cddddr x) (cdr (cdr (cdr (cdr x)))))

(define (%reverse-onto items tail)
  (if (null? items)
      tail
      (%reverse-onto (cdr items) (cons (car items) tail))))

(define (reverse items) (%reverse-onto items '()))

; A copy of items that ends in tail.
(define (%append items tail)
  (let ((head (cons #f tail)))
    (do ((items items (cdr items))
         (last head (cdr last)))
        ((null? items) (cdr head))
      (set-cdr! last (cons (car items) tail)))))

(define (append . lists)
  (cond ((null? lists) '())
        ((null? (cdr lists)) (car lists))
        ((null? (cdr (cdr lists))) (%append (car lists) (car (cdr lists))))
        (else (reduce %append '() (reverse lists)))))

(define (list-copy items) (%append items '()))
(define (list-tail items k) (if (= k 0) items (list-tail (cdr items) (- k 1))))
(define (list-ref items k) (car (list-tail items k)))
(define (list-set! items k x) (set-car! (list-tail items k) x))
(define (last-pair items) (if (pair? (cdr items)) (last-pair (cdr items)) items))
(define (last items) (car (last-pair items)))

(define (list-head items k)
  (do ((items items (cdr items))
       (k k (- k 1))
       (taken '() (cons (car items) taken)))
      ((= k 0) (reverse taken))))

; A procedure's last argument, which is optional.
(define (%optional arguments otherwise) (if (null? arguments) otherwise (%want-last arguments)))

(define (build-list n f)
  (%want-count n)
  (do ((i 0 (+ i 1))
       (items '() (cons (f i) items)))
      ((>= i n) (reverse items))))

(define (make-list n . fill) (build-list n (lambda (i) (%optional fill 0))))

(define (iota n . start+step)
  (let ((start (if (null? start+step) 0 (car start+step)))
        (step (if (null? start+step) 1 (%optional (cdr start+step) 1))))
    (build-list n (lambda (i) (+ start (* i step))))))

;;; Searching

(define (%member x items same?)
  (cond ((null? items) #f)
        ((same? x (car items)) items)
        (else (%member x (cdr items) same?))))

(define (memq x items) (%member x items eq?))
(define memv memq)
(define (member x items . same?) (%member x items (%optional same? equal?)))

(define (%assoc key pairs same?)
  (cond ((null? pairs) #f)
        ((same? key (car (car pairs))) (car pairs))
        (else (%assoc key (cdr pairs) same?))))

(define (assq key pairs) (%assoc key pairs eq?))
(define assv assq)
(define (assoc key pairs . same?) (%assoc key pairs (%optional same? equal?)))

(define (find wanted? items)
  (cond ((null? items) #f)
        ((wanted? (car items)) (car items))
        (else (find wanted? (cdr items)))))

;;; Mapping and folding

(define (%map f items)
  (do ((items items (cdr items))
       (results '() (cons (f (car items)) results)))
      ((null? items) (reverse results))))

; The lists' first elements, then their second, and so on to the end of the shortest.
(define (%rows lists)
  (do ((lists lists (%map cdr lists))
       (rows '() (cons (%map car lists) rows)))
      ((memq '() lists) (reverse rows))))

(define (map f items . others)
  (if (null? others)
      (%map f items)
      (%map (lambda (row) (%apply f row)) (%rows (cons items others)))))

(define (for-each f items . others)
  (if (null? others)
      (do ((items items (cdr items)))
          ((null? items))
        (f (car items)))
      (for-each (lambda (row) (%apply f row)) (%rows (cons items others)))))

(define (append-map f . lists) (%apply append (apply map f lists)))

; (f total element), from the left.
(define (fold-left f total items . others)
  (cond ((pair? others)
         (fold-left (lambda (total row) (apply f total row)) total (%rows (cons items others))))
        ((null? items) total)
        (else (fold-left f (f total (car items)) (cdr items)))))

; (f element total), from the left.
(define (fold f total items . others)
  (cond ((pair? others) (fold (%spreading f) total (%rows (cons items others))))
        ((null? items) total)
        (else (fold f (f (car items) total) (cdr items)))))

; (f element total), from the right.
(define (fold-right f total items . others)
  (if (null? others)
      (fold f total (reverse items))
      (fold-right (%spreading f) total (%rows (cons items others)))))

(define (%spreading f) (lambda (row total) (%apply f (%append row (list total)))))

(define (reduce f if-empty items) (if (null? items) if-empty (fold f (car items) (cdr items))))

(define (filter keep? items)
  (reverse (fold (lambda (x kept) (if (keep? x) (cons x kept) kept)) '() items)))

(define (any test items . others)
  (cond ((pair? others) (any (lambda (row) (%apply test row)) (%rows (cons items others))))
        ((null? items) #f)
        (else (or (test (car items)) (any test (cdr items))))))

(define (every test items . others)
  (cond ((pair? others) (every (lambda (row) (%apply test row)) (%rows (cons items others))))
        ((null? items) #t)
        ((null? (cdr items)) (test (car items)))
        (else (and (test (car items)) (every test (cdr items))))))

; A stable merge sort.
(define (sort items less?)
  (define (merge a b merged)
    (cond ((null? a) (%reverse-onto merged b))
          ((null? b) (%reverse-onto merged a))
          ((less? (car b) (car a)) (merge a (cdr b) (cons (car b) merged)))
          (else (merge (cdr a) b (cons (car a) merged)))))
  (define (sort-first n items)
    (if (< n 2)
        (list-head items n)
        (let ((half (quotient n 2)))
          (merge (sort-first half items) (sort-first (- n half) (list-tail items half)) '()))))
  (sort-first (length items) items))

;;; Numbers

(define real? number?)
(define (rational? x) (and (number? x) (= (- x x) 0)))
(define (inexact? x) (not (exact? x)))
(define exact->inexact inexact)
(define inexact->exact exact)

(define (zero? x) (= x 0))
(define (positive? x) (> x 0))
(define (negative? x) (< x 0))
(define (even? n) (= (remainder n 2) 0))
(define (odd? n) (not (= (remainder n 2) 0)))
(define (abs x) (if (< x 0) (- x) x))
(define (square x) (* x x))
(define (1+ x) (+ x 1))
(define (1- x) (- x 1))

(define (%extreme beats? best numbers)
  (if (null? numbers)
      best
      (let* ((x (car numbers))
             (winner (if (beats? x best) x best)))
        (%extreme beats? (if (and (exact? x) (exact? best)) winner (inexact winner)) (cdr numbers)))))

(define (max x . others) (%extreme > (%want-number x) others))
(define (min x . others) (%extreme < (%want-number x) others))

(define (%gcd a b) (if (= b 0) (abs a) (%gcd b (remainder a b))))
(define (%lcm a b) (if (= b 0) 0 (abs (* a (quotient b (%gcd a b))))))
(define (gcd . integers) (fold-left %gcd 0 integers))
(define (lcm . integers) (fold-left %lcm 1 integers))

(define (expt base power)
  (cond ((not (and (exact? base) (exact? power))) (%expt base power))
        ((< power 0) (/ (expt base (- power))))
        ((= power 0) 1)
        ((even? power) (square (expt base (quotient power 2))))
        (else (* base (expt base (- power 1))))))

(define (log x . base) (if (null? base) (%log x) (/ (%log x) (%log (%want-last base)))))
(define (atan y . x) (%atan y (%optional x 1)))

;;; Characters and strings

; A procedure that is true if (holds? a b) is, for each argument and the next.
(define (%chain holds?)
  (lambda (a b . others)
    (let loop ((a a) (b b) (others others))
      (and (holds? a b)
           (or (null? others) (loop b (car others) (cdr others)))))))

(define (%char-order holds?)
  (%chain (lambda (a b) (holds? (char->integer a) (char->integer b)))))

(define char=? (%char-order =))
(define char<? (%char-order <))
(define char>? (%char-order >))
(define char<=? (%char-order <=))
(define char>=? (%char-order >=))
(define char-ci=? (%chain (lambda (a b) (eq? (char-downcase a) (char-downcase b)))))

(define (digit-value c) (and (char<=? #\0 c #\9) (- (char->integer c) (char->integer #\0))))

(define (%string-order holds?)
  (%chain (lambda (a b) (holds? (%string-compare a b) 0))))

(define string=? (%string-order =))
(define string<? (%string-order <))
(define string>? (%string-order >))
(define string<=? (%string-order <=))
(define string>=? (%string-order >=))
(define string-ci=? (%chain (lambda (a b) (string=? (string-downcase a) (string-downcase b)))))

; The elements of a string or a vector.
(define (%elements sequence size ref)
  (do ((i (- (size sequence) 1) (- i 1))
       (items '() (cons (ref sequence i) items)))
      ((< i 0) items)))

; Puts items in a string or a vector, and returns that.
(define (%filled sequence put! items)
  (do ((i 0 (+ i 1))
       (items items (cdr items)))
      ((null? items) sequence)
    (put! sequence i (car items))))

(define (string->list s . span)
  (%elements (if (null? span) s (apply substring s span)) string-length string-ref))

(define (list->string chars) (%filled (make-string (length chars)) string-set! chars))
(define (string . chars) (list->string chars))
(define string-copy substring)
(define (string-map f . strings) (list->string (apply map f (%map string->list strings))))
(define (string-for-each f . strings) (apply for-each f (%map string->list strings)))
(define (string-upcase s) (string-map char-upcase s))
(define (string-downcase s) (string-map char-downcase s))

(define (string-fill! s c)
  (do ((i 0 (+ i 1)))
      ((= i (string-length s)))
    (string-set! s i c)))

;;; Vectors

(define (vector->list v . span)
  (%elements (if (null? span) v (apply vector-copy v span)) vector-length vector-ref))

(define (list->vector items) (%filled (make-vector (length items)) vector-set! items))
(define (vector-map f . vectors) (list->vector (apply map f (%map vector->list vectors))))
(define (vector-for-each f . vectors) (apply for-each f (%map vector->list vectors)))
(define (vector-append . vectors) (list->vector (append-map vector->list vectors)))

(define (vector-fill! v x)
  (do ((i 0 (+ i 1)))
      ((= i (vector-length v)))
    (vector-set! v i x)))

(define (build-vector n f)
  (do ((v (make-vector n))
       (i 0 (+ i 1)))
      ((= i n) v)
    (vector-set! v i (f i))))

;;; Control

(define (apply f argument . others)
  (let ((reversed (reverse (cons argument others))))
    (%apply f (%reverse-onto (cdr reversed) (car reversed)))))

; Any number of values but one are a list that starts with this mark.
(define %values (list 'values))

(define (values . results)
  (if (and (pair? results) (null? (cdr results)))
      (car results)
      (cons %values results)))

(define (call-with-values producer consumer)
  (let ((result (producer)))
    (if (and (pair? result) (eq? (car result) %values))
        (%apply consumer (cdr result))
        (consumer result))))

; The (before . after) of each dynamic-wind that the script is inside, innermost first.
(define %winds '())

(define (dynamic-wind before during after)
  (before)
  (set! %winds (cons (cons before after) %winds))
  (let ((result (during)))
    (set! %winds (cdr %winds))
    (after)
    result))

; Leaves and enters dynamic-winds until %winds is target.
(define (%rewind target)
  (cond ((eq? %winds target))
        ((> (length target) (length %winds))
         (%rewind (cdr target))
         ((caar target))
         (set! %winds target))
        (else
         (let ((after (cdar %winds)))
           (set! %winds (cdr %winds))
           (after)
           (%rewind target)))))

(define (%continuation frames winds)
  (lambda results
    (%rewind winds)
    (%set-frames! frames)
    (%apply values results)))

(define (call/cc receiver) (receiver (%continuation (%frames) %winds)))
(define call-with-current-continuation call/cc)

; A promise is (mark is-done . value), or until it is done (mark #f . procedure).
(define %promise (list 'promise))

(define (%delay compute) (cons %promise (cons #f compute)))
(define (promise? x) (and (pair? x) (eq? (car x) %promise)))

(define (force x)
  (cond ((not (promise? x)) x)
        ((cadr x) (cddr x))
        (else
         (let ((value ((cddr x))))
           (unless (cadr x) ; computing it may have forced it
             (set-cdr! x (cons #t value)))
           (cddr x)))))

(define the-empty-stream '())
(define stream-null? null?)
(define stream-car car)
(define (stream-cdr stream) (force (cdr stream)))

;;; Output and time

(define write-string display)
(define write-char display)
(define (displayln x) (display x) (newline))

; Output flushes itself.
(define flush-output-port void)
(define flush-output void)

(define (jiffies-per-second) 1000000)
(define runtime current-jiffy)

;;; Other names, for scripts that start with #lang

(define true #t)
(define false #f)
(define null '())
(define nil '())
(define empty '())
(define empty? null?)
(define first car)
(define second cadr)
(define third caddr)
(define rest cdr)
(define add1 1+)
(define sub1 1-)
(define foldl fold)
(define foldr fold-right)
(define andmap every)
(define ormap any)
