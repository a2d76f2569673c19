package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"sort"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func try(src string, cells int, stress bool) (string, error) {
	var out strings.Builder
	err := run(src, options{cells, 1_000_000, stress, &out})
	return strings.TrimSpace(out.String()), err
}

func TestScriptsHaveOneLeastLimit(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.scm")
	if len(files) == 0 {
		t.Fatal("no scripts")
	}
	for _, file := range files {
		src, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		var want []string
		for line := range strings.Lines(string(src)) {
			if text, ok := strings.CutPrefix(line, ";= "); ok {
				want = append(want, strings.TrimSpace(text))
			}
		}
		least := sort.Search(1000, func(cells int) bool { _, err := try(string(src), cells, false); return err == nil })
		for _, stress := range []bool{false, true} {
			for _, cells := range []int{least, 100_000} {
				if got, err := try(string(src), cells, stress); got != strings.Join(want, "\n") || err != nil {
					t.Errorf("%s in %d cells, stress %t: got %v and\n%s", file, cells, stress, err, got)
				}
			}
			if _, err := try(string(src), least-1, stress); !errors.Is(err, gc.ErrOutOfMemory) {
				t.Errorf("%s in %d cells, stress %t: got error %v", file, least-1, stress, err)
			}
		}
	}
}

func TestGarbageOfEveryKindIsFree(t *testing.T) {
	const loop = "(define t (make-weak-table)) (let loop ((i 0)) %s (if (< i 5000) (loop (+ i 1))))"
	for _, body := range []string{`(open-resource "r")`, "(string->symbol (number->string i))", "(let ((k (list i))) (table-set! t k k))"} {
		if _, err := try(fmt.Sprintf(loop, body), 500, false); err != nil {
			t.Errorf("%s: %v", body, err)
		}
	}
}

func TestErrors(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(4 << 20))
	for src, want := range map[string]string{
		"(define (f) (+ 1 (f))) (f)":                     "out of memory",
		"(make-vector 4611686018427387903 0)":            "out of memory",
		"(define (f) (f)) (f)":                           "step limit",
		"(define l (list 1)) (set-cdr! l l) (display l)": "step limit",
		strings.Repeat("(", 100_000):                     "levels of nesting",
		"(car 1)":                                        "got 1, want a pair",
		"(+ 'a 1)":                                       "got #<symbol>, want a number",
		"(* 4611686018427387903 2)":                      "overflow",
		"(quotient 1 0)":                                 "division by zero",
		"(vector-ref (make-vector 1 0) 1)":               "outside the object",
		"((lambda (x) x))":                               "too few",
		"(cons 1)":                                       "cons takes 2",
		"(1 2)":                                          "want a procedure",
		"(set! nope 1)":                                  "nope is not defined",
		"(if)":                                           "want a pair",
		"; a comment\r(car 2)":                           "got 2, want a pair",
		"\xff\xfe(\x00":                                  "not UTF-8",
		"(display 1":                                     "balanced",
		`"open`:                                          "not closed",
	} {
		if _, err := try(src, 200_000, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got error %v, want %q", src, err, want)
		}
	}
}
