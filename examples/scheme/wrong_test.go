package main

import (
	"errors"
	"strings"
	"testing"
)

// wantErrors runs each source, in which ^ marks where the error should be reported.
func wantErrors(t *testing.T, messages map[string]string) {
	t.Helper()
	for marked, want := range messages {
		before, after, _ := strings.Cut(marked, "^")
		_, err := try(before+after, 20_000, false)
		failure, ok := errors.AsType[*scriptError](err)
		if !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got error %v, want %q", marked, err, want)
		} else if failure.pos != position(len(before)) {
			t.Errorf("%.50s: got the error at %d, want it at %d", marked, failure.pos, len(before))
		}
	}
}

func TestMalformedForms(t *testing.T) {
	wantErrors(t, map[string]string{
		"^(if #f 1 2 3)":              "bad if",
		"^(lambda (x))":               "bad lambda",
		"^(define (f x))":             "bad define",
		"^(when #t)":                  "bad when",
		"^(unless #f)":                "bad unless",
		"^(let ((x 1)))":              "bad let",
		"^(let loop ((x 1)))":         "bad let",
		"^(let* ((x 1)))":             "bad let*",
		"^(letrec ((x 1)))":           "bad letrec",
		"(cond ^(else))":              "bad cond",
		"(case 1 ^((1)))":             "bad case",
		"(cond ^(else 1) (#t 2))":     "want it last",
		"(case 1 ^(else 1) ((1) 2))":  "want it last",
		"(lambda (x ^x) x)":           "got x twice",
		"(define (f x . ^x) x)":       "got x twice",
		"(let ((x 1) (^x 2)) x)":      "got x twice",
		"(let loop ((x 1) (^x 2)) x)": "got x twice",
		"(letrec ((x 1) (^x 2)) x)":   "got x twice",
		"(do ((i 0) (^i 1)) (#t))":    "got i twice",
		"`(1 . ^,@'(2))":              "outside a list",
		`^"caf\xe9"`:                  "not UTF-8",
	})
}

func TestArgumentsWithoutARightAnswer(t *testing.T) {
	const digits, notReal = "more digits than a float keeps", "for which the result is real"
	const count, number = "want an integer that is 0 or more", "want a number"
	wantErrors(t, map[string]string{
		"(floor ^(/ (expt 2 100) 10))":                 digits,
		"^(/ (- (expt 2 100)) 10)":                     digits,
		"^(/ 36028797018963969 10)":                    digits, // whose floor would be one too large
		"^(/ (expt 10 400) 3)":                         digits,
		"(list ^100000000000000000001/10)":             digits,
		`^(string->number "100000000000000000001/10")`: digits,

		"^(sqrt -4)":                  "sqrt: got -4, want a number that is 0 or more",
		"^(sqrt -0.5)":                "0 or more",
		"^(sqrt (+ (expt 10 700) 1))": "fits in a float",
		"^(log (expt 10 400))":        "fits in a float",
		"^(expt (expt 10 400) 0.5)":   "fits in a float",
		"^(log -1)":                   notReal,
		"^(log 8 -2)":                 notReal,
		"^(asin 2)":                   notReal,
		"^(acos -1.5)":                notReal,
		"^(expt -8 1/3)":              notReal,
		"^(random +nan.0)":            "above 0",

		"^(make-list -1 0)":   count,
		"^(iota 2.5)":         count,
		"^(build-list -1 -)":  count,
		"^(< 'a)":             number,
		"^(max 'a)":           number,
		"^(min 'a)":           number,
		"^(exact? 'a)":        number,
		"^(inexact? 'a)":      number,
		`^(symbol=? "a" "a")`: "want a symbol",

		"^(-)":                 "too few arguments",
		"^(atan 1 2 3)":        "too many arguments",
		"^(log 1 2 3)":         "too many arguments",
		"^(iota 1 2 3 4)":      "too many arguments",
		"^(make-list 1 2 3)":   "too many arguments",
		"^(member 1 '(1) = =)": "too many arguments",
		"^(assoc 1 '() = =)":   "too many arguments",
	})
}

func TestNearMissesThatHaveARightAnswer(t *testing.T) {
	for src, want := range map[string]string{
		"(let ((else #f)) (cond (else 1) (#t 2)))":           "2",
		"(/ (expt 10 30) 10)":                                "100000000000000000000000000000",
		"(/ 9007199254740991 2)":                             "4.5035996273704955e+15",
		"(/ (+ (expt 10 30) 1) (expt 10 30))":                "1.0",
		"(/ (inexact (expt 2 100)) 10)":                      "1.2676506002282295e+29",
		"(= (* (expt 2 1100) (expt 0.5 1000)) (expt 2 100))": "#t",
		"(= (/ (expt 2 1100) (expt 2.0 1000)) (expt 2 100))": "#t",
		"(/ 1.0 (expt 10 400))":                              "0.0",
		"(* 0.0 (expt 10 400))":                              "0.0",
		"(list (sqrt +nan.0) (log 0))":                       "(NaN -Inf)",
	} {
		wantOutput(t, "(display "+src+")", 1000, want)
	}
}
