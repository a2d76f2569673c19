package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"sort"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func try(src string, cells int, stress bool) (string, error) {
	var out strings.Builder
	err := run(context.Background(), src, options{cells, 20_000_000, stress, &out})
	return strings.TrimSpace(out.String()), err
}

func wantOutput(t *testing.T, src string, cells int, want string) {
	t.Helper()
	got, err := try(src, cells, false)
	if got != want || err != nil {
		t.Errorf("%.200s\nin %d cells: got %v and\n%.500s\nwant\n%.500s", src, cells, err, got, want)
	}
}

// eachScript calls test for each file, whose lines that start with ";= " are its output.
func eachScript(t *testing.T, pattern string, test func(t *testing.T, src, want string)) {
	files, _ := filepath.Glob(pattern)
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
		t.Run(filepath.Base(file), func(t *testing.T) { test(t, string(src), strings.Join(want, "\n")) })
	}
}

func TestScriptsHaveOneLeastLimit(t *testing.T) {
	eachScript(t, "testdata/*.scm", func(t *testing.T, src, want string) {
		least := sort.Search(1000, func(cells int) bool {
			_, err := try(src, cells, false)
			return err == nil
		})
		for _, stress := range []bool{false, true} {
			for _, cells := range []int{least, 100_000} {
				got, err := try(src, cells, stress)
				if got != want || err != nil {
					t.Errorf("in %d cells, stress %t: got %v and\n%s", cells, stress, err, got)
				}
			}
			_, err := try(src, least-1, stress)
			if !errors.Is(err, gc.ErrOutOfMemory) {
				t.Errorf("in %d cells, stress %t: got error %v", least-1, stress, err)
			}
		}
	})
}

func TestPrograms(t *testing.T) {
	eachScript(t, "testdata/programs/*.scm", func(t *testing.T, src, want string) {
		wantOutput(t, src, 50_000, want)
	})
}

func TestThePreludeCostsTheScriptNothing(t *testing.T) {
	wantOutput(t, "(display 1)", 0, "1")
	wantOutput(t, "(define v (make-vector 100 0))", 100, "")
	_, err := try("(define v (make-vector 101 0))", 100, false)
	if !errors.Is(err, gc.ErrOutOfMemory) {
		t.Errorf("got error %v", err)
	}
}

func TestAScriptMayDefineAFormsNameLater(t *testing.T) {
	const src = "(define (f) (delay 3)) (define (delay x) (* x 2)) (display (and (f))) (define and 1)"
	wantOutput(t, src, 100, "6")
}

func TestGarbageOfEveryKindIsFree(t *testing.T) {
	const loop = "(define t (make-weak-table)) (let loop ((i 0)) %s (if (< i 5000) (loop (+ i 1))))"
	for _, body := range []string{
		`(open-resource "r")`,
		"(string->symbol (number->string i))",
		"(* i 1e300) (* i 100000000000000000000)",
		"(let ((k (list i))) (table-set! t k k))",
		"(call/cc (lambda (k) k))",
	} {
		if _, err := try(fmt.Sprintf(loop, body), 100, false); err != nil {
			t.Errorf("%s: %v", body, err)
		}
	}
	wantOutput(t, strings.Repeat(`'(a "literal")`, 1000), 10, "")
}

func TestTailCallsTakeNoMemory(t *testing.T) {
	for _, form := range []string{
		"(if #t %s)", "(if #f 0 %s)", "(when #t 0 %s)", "(unless #f %s)", "(begin 0 %s)",
		"(and 1 %s)", "(or #f %s)", "(cond (#f) (else %s))", "(cond (1 => (lambda (x) %s)))",
		"(case 1 ((0) 0) ((1) %s))", "(case 1 (else %s))", "(let ((x 1)) %s)", "(let l () %s)",
		"(let* ((x 1) (y x)) %s)", "(letrec ((x 1)) %s)", "(do () (#t %s))",
		"(apply (lambda () %s) '())", "(call/cc (lambda (k) %s))",
		"(call-with-values values (lambda () %s))",
	} {
		call := fmt.Sprintf(form, "(f (- n 1))")
		wantOutput(t, "(define (f n) (if (= n 0) 0 "+call+")) (display (f 1000))", 100, "0")
	}
}

// A Stack's slots take no cells, so operands that stayed there would escape the limit.
func TestWaitingOperandsCount(t *testing.T) {
	src := "(define (f) (display 'x) (list " + strings.Repeat("0 ", 1000) + "(f))) (f)"
	got, err := try(src, 10_500, false)
	if len(got) != 11 || !errors.Is(err, gc.ErrOutOfMemory) {
		t.Errorf("got %d calls and error %v, want 11 and out of memory", len(got), err)
	}
}

func TestDeepDataNeedsNoGoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const depth = 50_000
	src := fmt.Sprintf(`
		(define (nest n x) (if (= n 0) x (vector (list (nest (- n 1) x)))))
		(define deep (nest %[1]d 1))
		(display (list (equal? deep (nest %[1]d 1)) (equal? deep (nest %[1]d 2))))
		(display (apply + (make-list %[1]d 1)))
		(display deep)`, depth)
	nested := strings.Repeat("#((", depth) + "1" + strings.Repeat("))", depth)
	wantOutput(t, src, 1_000_000, fmt.Sprint("(#t #f)", depth, nested))
}

func TestSourceMayNestToItsLimit(t *testing.T) {
	const depth = maxDepth - 3
	nested := strings.Repeat("(", depth) + strings.Repeat(")", depth)
	wantOutput(t, "(display '"+nested+")", 100_000, nested)
	sum := strings.Repeat("(+ 1 ", depth) + "0" + strings.Repeat(")", depth)
	wantOutput(t, "(display "+sum+")", 0, fmt.Sprint(depth))
}

// doubled has 2^100 leaves in 100 pairs.
const doubled = "(define (doubled) (do ((i 0 (+ i 1)) (x 0 (cons x x))) ((= i 100) x)))"

func TestEqualSeesSharing(t *testing.T) {
	wantOutput(t, doubled+"(display (equal? (doubled) (doubled)))", 1000, "#t")
}

// Keys die in a scattered order, so nodes are replaced and pruned all over the tree.
func TestTableKeepsJustItsLiveKeys(t *testing.T) {
	const src = `
		(define t (make-weak-table))
		(define keys (make-vector 200 #f))
		(do ((i 0 (+ i 1))) ((= i 3000))
		  (let ((key (list i)))
		    (vector-set! keys (modulo (* i i i) 199) key)
		    (table-set! t key i)))
		(collect)
		(define live (filter pair? (vector->list keys)))
		(display (list (length live) (table-count t) (table-ref t '() 'none)))
		(display (every (lambda (key) (eqv? (table-ref t key) (car key))) live))`
	for _, cells := range []int{1300, 3000, 100_000} {
		wantOutput(t, src, cells, "(67 67 none)#t")
	}
}

// Each turn leaves 7 cells that only a full collection finds, and there is room for about 100
// turns. Two collections get them all back: one clears the ephemerons, and one frees those.
func TestDeadEntriesDoNotCrowdAFullHeap(t *testing.T) {
	const turns = 5000
	m, err := newMachine(options{cells: 21_600})
	if err != nil {
		t.Fatal(err)
	}
	defer m.heap.Close()
	m.runSource(fmt.Sprintf(`
		(define ballast (make-vector 20000 0))
		(define t (make-weak-table))
		(define keys (make-vector 100 0))
		(do ((i 0 (+ i 1))) ((= i %d))
		  (vector-set! keys (modulo i 100) (list i))
		  (table-set! t (vector-ref keys (modulo i 100)) i))`, turns), newNamespace(m.loadPrelude()))
	if got, most := m.heap.Stats().FullCollections, int64(4*turns/100); got > most {
		t.Errorf("got %d full collections, want at most %d", got, most)
	}
}

func TestStepsStopEveryLoop(t *testing.T) {
	for _, src := range []string{
		"(define (f) (f)) (f)",
		"(do () (#f))",
		"((call/cc call/cc) (call/cc call/cc))",
		"(define l (list 1)) (set-cdr! l l) (memq 2 l)",
		doubled + "(display (doubled))",
	} {
		err := run(t.Context(), src, options{cells: 1000, steps: 10_000, out: new(strings.Builder)})
		if !errors.Is(err, errSteps) {
			t.Errorf("%s: got error %v", src, err)
		}
	}
}

func TestErrors(t *testing.T) {
	wantErrors(t, map[string]string{
		"(define (f) (+ 1 ^(f))) (f)":                 "out of memory",
		"^(make-vector 4611686018427387903 0)":        "out of memory",
		"^(make-string (expt 10 30) #\\λ)":            "out of memory",
		"(do ((x 3 ^(* x x))) (#f))":                  "out of memory",
		"^(car 1)":                                    "car: got 1, want a pair",
		"^(+ 'a 1)":                                   "got a, want a number",
		"^(< 2 1 \"a\")":                              `got "a", want a number`,
		"^(remainder 2.5 2)":                          "got 2.5, want an integer",
		"^(quotient 1 0)":                             "division by zero",
		"^(/ 1 0)":                                    "division by zero",
		"^(vector-ref (make-vector 1 0) 1)":           "got the index 1, want one below 1",
		"^(make-vector -1)":                           "got -1, want an integer that is 0 or more",
		"^(substring \"abc\" 2 1)":                    "got the index 2",
		"^(vector-copy! (vector 1) 0 #(1 2))":         "got 2 elements, want at most 1",
		"^(integer->char #xd800)":                     "want the code of a character",
		"(define l '(1)) (set-cdr! l l) ^(apply + l)": "got #0=(1 . #0#), want a list",
		doubled + "^(+ (doubled))":                    "((((..., want a number",
		"(define (f x) x) ^(f)":                       "f: too few arguments: got 0, want 1",
		"^((lambda (x . y) x))":                       "want 1 or more",
		"^(make-vector 1 2 3)":                        "too many arguments: got 3, want 1 to 2",
		"^(1 2)":                                      "got 1, want a procedure",
		"^(error \"no such key:\" 'k '(\"s\"))":       `no such key: k ("s")`,
		"^(set! nope 1)":                              "nope is not defined",
		"(^%frames)":                                  "%frames is not defined",
		"(^%apply + '())":                             "%apply is not defined",
		"(letrec ((a ^b) (b 1)) a)":                   "b is used before its definition",
		"^(if)":                                       "bad if: want (if TEST THEN ELSE)",
		"(let (^x) x)":                                "bad let",
		"(lambda (^1) 1)":                             "want a name",
		"(define ^() 1)":                              "want a name",
		"(f . ^x)":                                    "got a dot",
		"`^,@x":                                       "outside a list",
		"; a comment\r^(car 2)":                       "got 2, want a pair",
		"(a^\xff)":                                    "not UTF-8",
		"^(display (+ 1 2)":                           "(display ... is not closed",
		"(list ^#(1":                                  "#(... is not closed",
		"(let ([x 1^)) x)":                            "got ), want ] to close [x ...",
		"(newline)^)":                                 "balanced",
		"'^":                                          "got the end of the file",
		"'(1 . 2 ^3)":                                 "more than one expression after a dot",
		"'(1 . ^)":                                    "want an expression after the dot",
		`^"open`:                                      "string is not closed",
		`"^\q"`:                                       "bad escape",
		`^#\bogus`:                                    "want a character",
		"^#| open":                                    "comment is not closed",
		strings.Repeat("(", maxDepth) + "^((":         "levels of nesting",
		strings.Repeat("#;", maxDepth+1) + "^#;":      "levels of nesting",
	})
}

// isMisuse reports whether the machine has asked the heap for something that makes no sense.
func isMisuse(err error) bool {
	return errors.Is(err, gc.ErrType) || errors.Is(err, gc.ErrBounds) || errors.Is(err, gc.ErrStale)
}

// TestPrimitivesTakeAnyArguments gives each one every type. A mistake must be the script's
// error: never a panic, and never a complaint from the heap.
func TestPrimitivesTakeAnyArguments(t *testing.T) {
	const samples = `(list 0 2 -1 1.5 +nan.0 (expt 10 30) #\a 'a "ab" '() (list 1 2) (vector 1 2)
		car (make-weak-table))`
	m, err := newMachine(options{cells: 2000, out: new(strings.Builder)})
	if err != nil {
		t.Fatal(err)
	}
	defer m.heap.Close()
	names := newNamespace(m.loadPrelude())
	m.runSource("(define samples "+samples+")", names)

	var all []gc.Value
	for list := m.globals.At(names.slots["samples"]); list != emptyList; list = m.cdr(list) {
		all = append(all, m.car(list))
	}
	var call func(p *primitive, args []gc.Value)
	call = func(p *primitive, args []gc.Value) {
		m.stepsLeft = 100
		err := m.catch(func() { m.callPrimitive(p, args) })
		if isMisuse(err) {
			t.Errorf("%s%v: %v", p.name, args, err)
		}
		for i := 0; len(args) < min(p.most, 3) && i < len(all); i++ {
			call(p, append(args, all[i]))
		}
	}
	for i := range m.primitives {
		call(&m.primitives[i], nil)
	}
}

func TestThePreludeDefinesAllThatItUses(t *testing.T) {
	m, err := newMachine(options{})
	if err != nil {
		t.Fatal(err)
	}
	defer m.heap.Close()
	for name, slot := range m.loadPrelude().slots {
		if m.globals.At(slot) == undefined {
			t.Errorf("%s is not defined", name)
		}
	}
}

func TestTheReadmeListsWhatExists(t *testing.T) {
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(readme), "| for | procedures |")
	table, _, _ = strings.Cut(table, "\n- ")
	names := regexp.MustCompile("`(.+?)`").FindAllStringSubmatch(table, -1)
	if len(names) == 0 {
		t.Fatal("no names")
	}
	var src strings.Builder
	for _, name := range names {
		fmt.Fprintf(&src, "(unless (procedure? %[1]s) (display '%[1]s))", name[1])
	}
	wantOutput(t, src.String(), 100, "")
}

func FuzzRun(f *testing.F) {
	files, _ := filepath.Glob("testdata/*.scm")
	for _, file := range files {
		src, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(src))
	}
	f.Fuzz(func(t *testing.T, src string) {
		err := run(t.Context(), src, options{cells: 500, steps: 5000, out: new(strings.Builder)})
		if isMisuse(err) {
			t.Error(err)
		}
	})
}

func BenchmarkTable(b *testing.B) {
	for _, n := range []int{4000, 32_000} {
		src := fmt.Sprintf(`
			(define t (make-weak-table))
			(define keys (map list (iota %d)))
			(for-each (lambda (key) (table-set! t key 1)) keys)
			(display (apply + (map (lambda (key) (table-ref t key)) keys)))`, n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				got, err := try(src, 1_000_000, false)
				if got != fmt.Sprint(n) || err != nil {
					b.Fatal(got, err)
				}
			}
		})
	}
}
