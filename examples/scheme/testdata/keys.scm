; A key that can be named again stays in a weak table. Any other goes.
(define t (make-weak-table))
(define (keys) (list (string->symbol "apple") (* 1e300 2) (- 1.0 1.0) (expt 10 30) 1.5 7 #\a #f '()))
(for-each (lambda (key) (table-set! t key 1)) (keys))
(table-set! t "a literal in a form that has ended" 2)
(table-set! t (lambda () 3) 3)
(collect)
(display (map (lambda (key) (table-ref t key 'lost)) (keys)))
(display (table-count t))
;= (1 1 1 1 1 1 1 1 1)9
