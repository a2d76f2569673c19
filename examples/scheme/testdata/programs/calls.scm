#lang racket
; Takeuchi's function in three styles, Fibonacci's and Ackermann's.
(define (tak x y z)
  (if (not (< y x)) z (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))))

(define (tak/k x y z k)
  (if (>= y x)
      (k z)
      (tak/k (sub1 x) y z
             (lambda (a) (tak/k (sub1 y) z x
                           (lambda (b) (tak/k (sub1 z) x y (lambda (c) (tak/k a b c k)))))))))

(define (tak/cc k x y z)
  (define (inner x y z) (call-with-current-continuation (lambda (k) (tak/cc k x y z))))
  (if (>= y x)
      (k z)
      (tak/cc k (inner (- x 1) y z) (inner (- y 1) z x) (inner (- z 1) x y))))

(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (ack m n)
  (cond [(zero? m) (add1 n)]
        [(zero? n) (ack (sub1 m) 1)]
        [else (ack (sub1 m) (ack m (sub1 n)))]))

(displayln (list (tak 18 12 6) (tak/k 18 12 6 values) (call/cc (lambda (k) (tak/cc k 18 12 6)))))
;= (7 7 7)
(displayln (list (fib 20) (ack 3 5)))
;= (6765 253)
