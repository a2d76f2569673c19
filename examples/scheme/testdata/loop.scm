; A tail call takes no memory, and neither does a symbol that is no longer used.
(let loop ((i 0) (sum 0))
  (string->symbol (number->string i))
  (if (< i 60) (loop (+ i 1) (+ sum i)) (display sum)))
;= 1770
