#!/usr/bin/env scheme
; Differentiation, lists changed in place, words counted, and a large factorial.
(define (derive e)
  (if (pair? e)
      (let ((u (cadr e)) (v (caddr e)))
        (case (car e)
          ((+ -) (cons (car e) (map derive (cdr e))))
          ((*) `(+ (* ,(derive u) ,v) (* ,u ,(derive v))))
          (else (error "cannot derive" e))))
      (if (eq? e 'x) 1 0)))
(write (derive '(+ (* x x) (- x 5))))
(newline)
;= (+ (+ (* 1 x) (* x 1)) (- 1 0))

(define (last-standing n k)
  (let* ((circle (iota n 1)) (end (last-pair circle)))
    (set-cdr! end circle)
    (do ((at end (let ((before (list-tail at (- k 1))))
                   (set-cdr! before (cddr before))
                   before)))
        ((eq? at (cdr at)) (car at)))))
(display (last-standing 41 3))
(newline)
;= 31

(define (words text)
  (let scan ((i 0) (start 0))
    (cond ((> i (string-length text)) '())
          ((and (< i (string-length text)) (char-alphabetic? (string-ref text i)))
           (scan (+ i 1) start))
          ((= i start) (scan (+ i 1) (+ i 1)))
          (else (cons (string-downcase (substring text start i)) (scan (+ i 1) (+ i 1)))))))

(define (tally counts word)
  (cond ((assoc word counts) => (lambda (entry) (set-cdr! entry (+ (cdr entry) 1)) counts))
        (else (cons (cons word 1) counts))))
(write (sort (fold-left tally '() (words "To be, or not to be."))
             (lambda (a b) (string<? (car a) (car b)))))
(newline)
;= (("be" . 2) ("not" . 1) ("or" . 1) ("to" . 2))

(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))
(display (apply + (map digit-value (string->list (number->string (factorial 100))))))
;= 648
