(import (scheme base) (scheme write))
; Eight queens, two sieves, and backtracking by continuations.
(define (queens n)
  (define (safe? row placed distance)
    (or (null? placed)
        (and (not (memv (- (car placed) row) (list 0 distance (- distance))))
             (safe? row (cdr placed) (+ distance 1)))))
  (let place ((placed '()))
    (if (= (length placed) n)
        1
        (apply + (map (lambda (row) (if (safe? row placed 1) (place (cons row placed)) 0))
                      (iota n))))))

(define (sift numbers)
  (if (null? numbers)
      '()
      (let ((p (car numbers)))
        (cons p (sift (filter (lambda (n) (positive? (modulo n p))) (cdr numbers)))))))

(define (count-primes limit)
  (let ((prime (make-vector limit #t)) (count 0))
    (do ((i 2 (+ i 1))) ((= i limit) count)
      (when (vector-ref prime i)
        (set! count (+ count 1))
        (do ((j (* i i) (+ j i))) ((>= j limit))
          (vector-set! prime j #f))))))

(define retry #f)
(define (choose options)
  (let ((earlier retry))
    (call/cc
      (lambda (return)
        (for-each (lambda (x) (call/cc (lambda (next) (set! retry next) (return x)))) options)
        (earlier #f)))))

(define (triangle perimeter)
  (let* ((a (choose (iota perimeter 1)))
         (b (choose (iota a 1)))
         (c (- perimeter a b)))
    (if (= (square c) (+ (square a) (square b))) (list b a c) (retry #f))))

(write (list (queens 8) (length (sift (iota 998 2))) (count-primes 10000) (triangle 30)))
;= (92 168 1229 (5 12 13))
