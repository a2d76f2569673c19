; apply, values and continuations.
(define (show . xs) (write xs) (newline))
(show (apply + 1 2 '(3 4)) (apply list '()) (apply apply max '((1 5 2)))
      (call-with-values (lambda () (values 1 2)) cons) (call-with-values values list))
;= (10 () 5 (1 . 2) ())
(show (+ 1 (call/cc (lambda (k) (* 10 (k 2))))) (call/cc procedure?))
;= (3 #t)

; Going back into a map leaves its earlier results alone.
(let ((again #f) (seen '()))
  (let ((result (map (lambda (x) (call/cc (lambda (k) (if (= x 2) (set! again k)) x))) '(1 2 3))))
    (set! seen (cons result seen))
    (if (< (length seen) 3) (again (* 10 (length seen))) (show seen))))
;= (((1 20 3) (1 10 3) (1 2 3)))

(let ((trail '()) (inside #f))
  (define (note x) (lambda () (set! trail (cons x trail))))
  (call/cc
    (lambda (out)
      (dynamic-wind (note 'in)
                    (lambda () (call/cc (lambda (k) (set! inside k))) (out #f))
                    (note 'out))))
  (if (< (length trail) 4)
      (dynamic-wind (note 'other) (lambda () (inside #f)) (note 'left))
      (show (reverse trail))))
;= ((in out other left in out))
