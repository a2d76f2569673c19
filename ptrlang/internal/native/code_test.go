package native

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// TestCodeKeepsTheRules decodes the code for a loop that uses every template.
func TestCodeKeepsTheRules(t *testing.T) {
	const wide = 0x1122334455667788 >> 1
	src := fmt.Sprintf("while n\n x = %d\n while x\n", int64(wide))
	src += "  if y\n   x = sub x k\n"
	for op := range strings.FieldsSeq("add sub mul div mod lt gt eq leq geq and or nand alloc get set") {
		src += fmt.Sprintf("  x = %s x k\n  y = %[1]s k y\n  x = %[1]s p y\n", op)
	}
	f, _ := syntax.Parse(src, syntax.Options{})
	p := compile.Compile(f)
	heap, _ := gc.New(0, gc.Config{})
	regs := slices.Repeat([]gc.Value{gc.Int(int64(wide))}, len(f.Names))
	for hints := HasRun; hints < 2*NumberResult; hints += 2 {
		code, _ := newCompiler(
			Source{p, p.Loops[0], func(int) Hints { return hints }, nil, func(r int32, _ compile.Writes) bool { return f.Names[r] == "k" }},
			State{heap, regs},
		).compile()
		if len(code) < 1000 || bytes.Contains(code, []byte{0x66, 0x55}) || bytes.Contains(code, []byte{0xb3, 0x2a}) {
			t.Errorf("hints %d: the guest's constant is in the %d bytes of code", hints, len(code))
		}
		for len(code) > 0 {
			in, err := x86asm.Decode(code, 64)
			if err != nil || usesStack.MatchString(in.String()) {
				t.Fatalf("hints %d: got %v, %v", hints, in, err)
			}
			code = code[in.Len:]
		}
	}
}

var usesStack = regexp.MustCompile(`\b(CALL|PUSH|POP|[RE]?[SB]P[LB]?)\b`)
