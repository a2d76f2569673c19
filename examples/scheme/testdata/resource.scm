; A finaliser sees its resource. What is still open is closed when the script ends.
(define kept (open-resource "kept"))
(open-resource "dropped")
(collect)
;= closed dropped
(display (open-resources))
(newline)
;= 1
;= closed kept
