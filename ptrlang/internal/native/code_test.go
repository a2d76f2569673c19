package native

import (
	"bytes"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// loopOf returns the first loop of a program. Every instruction has the given hints,
// every variable holds n, and the one that is named is a constant.
func loopOf(t *testing.T, text string, hints Hints, n int64, constant string) (Source, State) {
	t.Helper()
	f, refusal := syntax.Parse(text, syntax.Options{})
	if refusal != nil {
		t.Fatal(refusal)
	}
	heap, err := gc.New(2, gc.Config{})
	if err != nil {
		t.Fatal(err)
	}

	p := compile.Compile(f)
	src := Source{
		Program:    p,
		Loop:       p.Loops[0],
		Hints:      func(int) Hints { return hints },
		IsConstant: func(v int32, _ compile.Writes) bool { return f.Names[v] == constant },
	}
	vars := slices.Repeat([]gc.Value{gc.Int(n)}, len(f.Names))
	return src, State{Heap: heap, Window: lend.From(heap), Vars: vars}
}

func disassemble(t *testing.T, text []byte) (instrs []string) {
	t.Helper()
	for len(text) > 0 {
		in, err := x86asm.Decode(text, 64)
		if err != nil {
			t.Fatalf("after %q: %v", instrs, err)
		}
		instrs = append(instrs, in.String())
		text = text[in.Len:]
	}
	return instrs
}

// TestCodeKeepsTheRules decodes the code for a loop that uses every template.
func TestCodeKeepsTheRules(t *testing.T) {
	const wide int64 = 0x1122334455667788 >> 1
	usesStack := regexp.MustCompile(`\b(CALL|PUSH|POP|[RE]?[SB]P[LB]?)\b`)

	program := fmt.Sprintf("while n\n x = %d\n while x\n", wide)
	program += "  if y\n   x = sub x k\n"
	const ops = "add sub mul div mod lt gt eq leq geq and or nand alloc get set"
	for op := range strings.FieldsSeq(ops) {
		program += fmt.Sprintf("  x = %s x k\n  y = %[1]s k y\n  x = %[1]s p y\n", op)
	}

	for hints := HasRun; hints < 2*NumberResult; hints += 2 {
		src, state := loopOf(t, program, hints, wide, "k")
		for _, src.CheckBeliefs = range []bool{false, true} {
			_, text := newCompiler(src, state).compile()
			if len(text) < 1000 {
				t.Fatalf("hints %d: got only %d bytes of code", hints, len(text))
			}
			tagged, untagged := []byte{0x66, 0x55}, []byte{0xb3, 0x2a}
			if bytes.Contains(text, tagged) || bytes.Contains(text, untagged) {
				t.Errorf("hints %d: the program's constant is in the code", hints)
			}
			for _, in := range disassemble(t, text) {
				if usesStack.MatchString(in) {
					t.Errorf("hints %d: got %s, which uses the stack", hints, in)
				}
			}
		}
	}
}

func TestExampleInPackageComment(t *testing.T) {
	doc, err := os.ReadFile("doc.go")
	if err != nil {
		t.Fatal(err)
	}
	var program string
	for _, line := range regexp.MustCompile(`(?m)^//\t(while.*| .*)`).FindAllSubmatch(doc, -1) {
		program += string(line[1]) + "\n"
	}
	var want []string
	for _, line := range regexp.MustCompile(`(?m)^//\t\t([^;\n]*)`).FindAllSubmatch(doc, -1) {
		want = append(want, string(line[1]))
	}
	if len(want) == 0 {
		t.Fatal("the comment has no instructions")
	}

	_, text := newCompiler(loopOf(t, program, HasRun, 1, "one")).compile()
	got := disassemble(t, text)[:len(want)]
	if !slices.EqualFunc(got, want, sameButForLabel) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func sameButForLabel(a, b string) bool {
	if strings.HasPrefix(a, "J") {
		return strings.Fields(a)[0] == strings.Fields(b)[0]
	}
	return a == strings.TrimSpace(b)
}
