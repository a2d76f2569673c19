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
