; The special forms.
(define (show . xs) (write xs) (newline))
(show (let* ((x 1) (x (+ x 1)) (y (* x 10))) (list x y)) (let* () (define z 3) z) (let () 4))
;= ((2 20) 3 4)
(show (letrec ((ev? (lambda (n) (or (= n 0) (od? (- n 1)))))
               (od? (lambda (n) (and (> n 0) (ev? (- n 1))))))
        (list (ev? 10) (od? 10))))
;= ((#t #f))

; A named let's values cannot see its name, and each turn of a do has its own variables.
(define (loop) 3)
(show (let loop ((n (loop)) (l '())) (if (= n 0) l (loop (- n 1) (cons n l))))
      (map (lambda (f) (f)) (do ((i 0 (+ i 1)) (fs '() (cons (lambda () i) fs))) ((= i 3) fs))))
;= ((1 2 3) (2 1 0))

(define (kind x)
  (case x
    ((1 2.5 1e300 100000000000000000000) 'number)
    [(a #\a ()) 'other]
    ((b) => list)
    (else 'none)))
(show (map kind '(1 2.5 1e300 100000000000000000000 a #\a () b "a")) (case 1 ((2) 3)))
;= ((number number number number other other other (b) none) #<unspecified>)
(show (when #t 1 2) (unless #f 3) (cond ((assv 2 '((1 . a) (2 . b))) => cdr) (else 'no)))
;= (2 3 b)

; Definitions see each other, and a variable hides a form.
(define (f when)
  (define (a) (b))
  (begin (define (b) (when 5)))
  (a))
(show (f -) (let ((if list)) (if 1 2 3)))
;= (-5 (1 2 3))

(let ((x 1) (l '(2 3)))
  (show `(x ,x ,@l . ,x) `#(,x ,@l) `(a `(b ,(c ,x))) '(1 . (2 . (3)))))
;= ((x 1 2 3 . 1) #(1 2 3) (a (quasiquote (b (unquote (c 1))))) (1 2 3))

#| A block #| nested |# comment. |#
(define (from n) (cons-stream n (from (+ n 1))))
(define once (delay (begin (display "once ") 7)))
(show (stream-car (stream-cdr (from 1))) #;(skipped) (force once) (force once))
;= once (2 7 7)

; The prelude and the forms do not depend on what a script redefines.
(define (reverse l) 'mine)
(define (memv x l) #f)
(define (cons a b) #f)
(show (map - '(1 2)) (case 1 ((1) 'found)) `(,1))
;= ((-1 -2) found (1))
