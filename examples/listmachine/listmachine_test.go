package listmachine_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine"
)

var collectors = map[string]listmachine.Collector{"cheney": listmachine.Cheney, "marksweep": listmachine.MarkSweep}

func newMachine(tb testing.TB, src string, heapWords int, config listmachine.Config) *listmachine.Machine {
	tb.Helper()
	p, err := listmachine.Compile(src)
	if err != nil {
		tb.Fatal(err)
	}
	m, err := listmachine.NewMachine(p, heapWords, config)
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// wantRun runs src under both collectors. The message is "" for a run that succeeds.
func wantRun(t *testing.T, src string, heapWords int, config listmachine.Config, output, message string) (err error) {
	t.Helper()
	for name, c := range collectors {
		var out strings.Builder
		config.Collector, config.Output = c, &out
		err = newMachine(t, src, heapWords, config).Run(t.Context())
		if out.String() != output || (err == nil) != (message == "") || !strings.Contains(fmt.Sprint(err), message) {
			t.Errorf("%s: got %q and error %v, want %q and %q", name, &out, err, output, message)
		}
	}
	return err
}

func readFile(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func TestConformance(t *testing.T) {
	for line := range bytes.Lines(readFile(t, "testdata/conformance.jsonl")) {
		var c struct {
			Name, Code, Stdout, Error string
			Args                      []int64
			Heap                      int
		}
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		t.Run(c.Name, func(t *testing.T) {
			_ = wantRun(t, c.Code, c.Heap, listmachine.Config{Args: c.Args}, c.Stdout, c.Error)
		})
	}
}

func TestPrograms(t *testing.T) {
	for _, p := range []struct {
		file          string
		arg           int64
		output, error string
	}{
		{"garbage.lm", 2000, "0 ", ""},
		{"list.lm", 333, "55611 ", ""},
		{"list.lm", 334, "", "Out of memory at {11:CONS}"},
		{"sharing.lm", 0, "77 1 ", ""},
		{"cycle.lm", 0, "1 1 ", ""},
		{"queens.lm", 8, "92 ", ""},
	} {
		for _, stress := range []bool{false, true} {
			src := string(readFile(t, "programs/"+p.file))
			_ = wantRun(t, src, listmachine.DefaultHeapWords, listmachine.Config{Args: []int64{p.arg}, Stress: stress}, p.output, p.error)
		}
	}
}

func TestInstructions(t *testing.T) {
	for src, output := range map[string]string{
		"NIL CSTI 3 ADD PRINTI  NIL SUB PRINTI  NIL SWAP LT PRINTI STOP":                "3 3 1 ",
		"CSTI -4611686018427387904 CSTI -1 DIV PRINTI STOP":                             "-4611686018427387904 ",
		"CSTI 4611686018427387903 CSTI 1 ADD PRINTI STOP":                               "-4611686018427387904 ",
		"CSTI 456 PRINTC NIL PRINTC STOP":                                               "\xc8\x00",
		"NIL NIL CONS NOT PRINTI  NIL NIL CONS NIL NIL CONS EQ PRINTI STOP":             "0 0 ",
		"INCSP 1 NIL EQ PRINTI  CSTI 5000 LDI NIL EQ PRINTI STOP":                       "1 1 ",
		"GETBP CSTI 7 ADD PRINTI INCSP 1 PRINTI STOP":                                   "-992 7 ",
		"CSTI 0 IFNZRO 99 GOTO 7 CSTI 25":                                               "",
		"CSTI 1 CSTI 2 CSTI 3 TCALL 2 1 f  f: PRINTI INCSP -1 PRINTI GETSP PRINTI STOP": "3 2 0 ",
	} {
		_ = wantRun(t, src, 1000, listmachine.Config{}, output, "")
	}
}

func TestSlotsAboveSP(t *testing.T) {
	const src = `
		CSTI 500  CSTI 7  NIL  CONS  STI  INCSP -1
		CSTI 501  CSTI 42  STI  INCSP -1
		NIL  NIL  CONS  INCSP -1
		CSTI 500  LDI  CAR  PRINTI  INCSP -1    # no collection yet
		NIL  NIL  CONS  INCSP -1
		CSTI 500  LDI  NIL  EQ  PRINTI
		CSTI 501  LDI  PRINTI
		STOP`
	_ = wantRun(t, src, 6, listmachine.Config{}, "7 1 42 ", "")
}

func TestBadPrograms(t *testing.T) {
	const ref = "NIL NIL CONS "
	for kind, programs := range map[error]map[string]string{
		listmachine.ErrStack: {
			"f: CALL 0 f":         "1:4: Stack overflow: more than 100 words at {0:CALL 0 0}",
			"INCSP 100 NIL":       "Stack overflow: more than 100 words at {2:NIL}",
			"INCSP 4294967297":    "Stack overflow",
			"INCSP -1":            "Stack underflow at {0:INCSP -1}",
			"NIL ADD":             "Stack underflow at {1:ADD}",
			"NIL CONS":            "Stack underflow at {1:CONS}",
			"PRINTI":              "Stack underflow",
			"NIL CALL 2 0":        "Stack underflow",
			"NIL TCALL 1 1 0":     "Stack underflow",
			"NIL NIL RET 0":       "Stack underflow",
			"CSTI -1 LDI":         "Index -1 is outside the stack of 100 words at {2:LDI}",
			"CSTI 100 NIL STI":    "Index 100 is outside",
			"CSTI 4294967296 LDI": "Index 4294967296 is outside",
		},
		listmachine.ErrCode: {
			"GOTO 2":                     "Jump outside the code of 2 words at {0:GOTO 2}",
			"NIL IFZERO -1":              "Jump outside",
			"CALL 0 4294967296":          "Jump outside",
			"CSTI 4294967296 NIL RET -1": "Jump outside",
			"CALL -1 0":                  "Negative count",
			"NIL":                        "Ran outside the code without reaching STOP at {1:<end>}",
			"26\n 99":                    "2:2: Unknown opcode 99 at {1:<unknown>}",
			"19 0":                       "Missing operand at {0:CALL}",
		},
		listmachine.ErrDivideByZero: {"CSTI 1 NIL DIV": "Division by zero at {3:DIV}", "CSTI 1 CSTI 0 MOD": "Division by zero"},
		listmachine.ErrType: {
			"NIL CDR":             "Cannot take cdr of null at {1:CDR}",
			"CSTI 2147483648 CAR": "Cannot take car of the integer 2147483648",
			"NIL CSTI 1 SETCAR":   "Cannot set car of null",
			"CSTI 0 NIL SETCDR":   "Cannot set cdr of the integer 0",
			ref + "CSTI 1 ADD":    "Cannot use a reference as an integer at {5:ADD}",
			ref + "DUP LT":        "Cannot use a reference",
			ref + "LDI":           "Cannot use a reference",
			ref + "PRINTI":        "Cannot use a reference",
			ref + "NIL NIL RET 0": "Cannot use a reference",
		},
		listmachine.ErrArgs: {"INCSP 1 LDARGS CALL 2 0": "Too few command-line arguments: got 1, want 2 at {2:LDARGS}"},
	} {
		for src, message := range programs {
			if err := wantRun(t, src, 1000, listmachine.Config{StackWords: 100, Args: []int64{1}}, "", message); !errors.Is(err, kind) {
				t.Errorf("%q: got error %v, want %v", src, err, kind)
			}
		}
	}
}

func TestSourceAsPeopleSaveIt(t *testing.T) {
	for _, src := range []string{
		"\ufeff0 7\r\n22\r25",
		"\xff\xfe0\x00 \x007\x00\r\x00\n\x002\x002\x00 \x002\x005\x00",
		"\xfe\xff\x000\x00 \x007\x00\n\x002\x002\x00 \x002\x005",
		"# caf\xe9\rstart:csti\u00a07#seven\n WORD 22;Stop",
	} {
		_ = wantRun(t, src, 0, listmachine.Config{}, "7 ", "")
	}
}

func TestRefusedSource(t *testing.T) {
	for src, want := range map[string]string{
		"":                         "1:1: got the end of the file, want an instruction",
		"0 1\r\n22, 25":            `2:1: got "22,", want a decimal integer`,
		"0 1 STOP":                 `1:5: got "STOP", want a decimal integer`,
		"0 4611686018427387904":    "1:3: got \"4611686018427387904\", want an integer from -4611686018427387904 to 4611686018427387903",
		strings.Repeat("A", 41):    `1:1: got "` + strings.Repeat("A", 40) + `"..., want a mnemonic such as CSTI, or a label`,
		"ADD 5":                    `1:5: got "5", want a mnemonic such as CSTI, or a label`,
		"CSTI":                     "1:5: got the end of the file, want an operand for CSTI",
		"GOTO nowhere":             `1:6: got "nowhere", want an integer, or a label that is defined`,
		"a: STOP a:":               `1:9: got "a:", want a label that is not defined already`,
		"2\x005\x00":               "1:1: got data that is neither UTF-8 text nor UTF-16 with a byte-order mark, want a decimal integer",
		"\xff\xfe2\x005\x00 \x000": "1:4: got data that is neither UTF-8 text nor UTF-16 with a byte-order mark, want a decimal integer",
	} {
		if _, err := listmachine.Compile(src); !errors.Is(err, listmachine.ErrSyntax) || err.Error() != want {
			t.Errorf("%q: got error %v, want %s", src, err, want)
		}
	}
	if _, err := listmachine.Compile("25" + strings.Repeat(" ", listmachine.MaxSourceBytes-1)); !errors.Is(err, listmachine.ErrLimit) {
		t.Errorf("got error %v, want ErrLimit", err)
	}
}

func TestTraceAndOutputKeepTheirOrder(t *testing.T) {
	var both strings.Builder
	err := newMachine(t, "CSTI 7 PRINTI STOP", 0, listmachine.Config{Output: &both, Trace: &both}).Run(t.Context())
	if want := "[ ]{0:CSTI 7}\n[ 7 ]{2:PRINTI}\n7 [ 7 ]{3:STOP}\n"; both.String() != want || err != nil {
		t.Errorf("got %q, %v, want %q", &both, err, want)
	}
}

// A cancellingWriter stops a run once that has printed something.
type cancellingWriter context.CancelFunc

func (cancel cancellingWriter) Write(p []byte) (int, error) { cancel(); return len(p), nil }

func TestEndlessProgramsStop(t *testing.T) {
	const src = "NIL PRINTI again: GOTO again"
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := newMachine(t, src, 0, listmachine.Config{Output: cancellingWriter(cancel)}).Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want cancellation", err)
	}
	r, w := io.Pipe()
	if err := errors.Join(r.Close(), newMachine(t, src, 0, listmachine.Config{Output: w}).Run(t.Context())); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got error %v, want the writer's", err)
	}
}

// A countdown is a context that is cancelled on being asked for the nth time.
type countdown struct {
	context.Context
	polls int
}

func (c *countdown) Err() error {
	if c.polls--; c.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestLongInstructionsArePolledOneByOne(t *testing.T) {
	for _, src := range []string{"INCSP 1000 f: TCALL 1000 0 f", "INCSP 1000 f: CALL 1000 f", "f: NIL NIL CONS INCSP -1 GOTO f"} {
		m := newMachine(t, src, 3, listmachine.Config{})
		if err := m.Run(&countdown{t.Context(), 10}); !errors.Is(err, context.Canceled) || m.Steps() > 50 {
			t.Errorf("%s: got error %v after ten polls", src, err)
		}
	}
}

func BenchmarkPrograms(b *testing.B) {
	for _, p := range []struct {
		file      string
		arg       int64
		heapWords int
		output    string
	}{
		{"queens.lm", 10, 1000, "724 "},
		{"garbage.lm", 3_000_000, 1000, "0 "},
		{"list.lm", 3_000_000, 9_000_000, "4500001500000 "},
	} {
		src := string(readFile(b, "programs/"+p.file))
		for _, name := range []string{"cheney", "marksweep"} {
			b.Run(p.file+"/"+name, func(b *testing.B) {
				var steps int64
				for b.Loop() {
					var out strings.Builder
					m := newMachine(b, src, p.heapWords, listmachine.Config{Collector: collectors[name], Args: []int64{p.arg}, Output: &out})
					if err := m.Run(b.Context()); err != nil || out.String() != p.output {
						b.Fatal(&out, err)
					}
					steps += m.Steps()
				}
				b.ReportMetric(float64(steps)/1e6/b.Elapsed().Seconds(), "Minstr/s")
			})
		}
	}
}

func Example() {
	p, err := listmachine.Compile("LDARGS CONS CDR PRINTI STOP")
	if err != nil {
		panic(err)
	}
	m, err := listmachine.NewMachine(p, listmachine.DefaultHeapWords, listmachine.Config{
		Collector: listmachine.MarkSweep,
		Args:      []int64{1, 2},
		Output:    os.Stdout,
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(m.Run(context.Background()))
	// Output: 2 <nil>
}
