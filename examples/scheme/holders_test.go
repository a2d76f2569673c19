package main

import (
	"strings"
	"testing"
)

func TestOutOfMemorySaysWhatHoldsTheMost(t *testing.T) {
	const tooMuch = "(make-vector 1001)"
	for src, want := range map[string]string{
		"map" + tooMuch: "limit of 1000",
		"(define l (iota 100)) (define s (make-string 80))" + tooMuch:      "once, l holds 200, s holds 11",
		"(define a (iota 100)) (define b a) (define c (list a))" + tooMuch: "once, a holds 200, c holds 2",
		"(define (f) (+ 1 (f))) (f)":                                       "once, the running code holds 997, f holds 2",

		`(define a (vector 1)) (define b (vector 1 2)) (define c (make-vector 30))
		 (define d (make-vector 40)) (define e (make-vector 50))
		` + tooMuch: "once, e holds 50, d holds 40, c holds 30, the rest hold 3",
	} {
		for _, stress := range []bool{false, true} {
			_, err := try(src, 1000, stress)
			if err == nil || !strings.HasSuffix(err.Error(), want) {
				t.Errorf("%s: got error %v, want it to end in %q", src, err, want)
			}
		}
	}
}
