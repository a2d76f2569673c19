package listmachine_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine"
)

func TestNewProgramChecksItsSourceMap(t *testing.T) {
	text, one := []string{"stop"}, []int{1}
	for name, c := range map[string]struct {
		words  []int64
		source listmachine.SourceMap
	}{
		"no code":          {},
		"no lines":         {[]int64{25}, listmachine.SourceMap{Text: text, Cols: one}},
		"no columns":       {[]int64{25}, listmachine.SourceMap{Text: text, Lines: one}},
		"no such line":     {[]int64{25}, listmachine.SourceMap{Text: text, Lines: []int{2}, Cols: one}},
		"too large a word": {[]int64{1 << 62}, listmachine.SourceMap{Text: text, Lines: one, Cols: one}},
	} {
		_, err := listmachine.NewProgram(c.words, c.source)
		if !errors.Is(err, listmachine.ErrConfig) {
			t.Errorf("%s: got error %v, want ErrConfig", name, err)
		}
	}
}

func TestFormatKeepsSourceInComments(t *testing.T) {
	p, err := listmachine.NewProgram([]int64{19, 0, 3, 25}, listmachine.SourceMap{
		Text:  []string{"\ta\rNIL\x1b", strings.Repeat("é", 101)},
		Lines: []int{1, 1, 1, 2},
		Cols:  []int{1, 1, 1, 1},
		Funcs: map[int]string{3: "f"},
	})
	if err != nil {
		t.Fatal(err)
	}
	want := "# 1: a NIL\n\tCALL 0 L3  # f\n# 2: " + strings.Repeat("é", 100) + "...\nL3:\n\tSTOP\n"
	if got := p.Format(); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCalls(t *testing.T) {
	const calls = "CALL 0 f  f: NIL CALL 1 g  g: " // the stack is then 3 -999 7 2 nil
	for rest, want := range map[string][]int{
		"STOP":                     {4, 0},
		"CSTI 0 CSTI 5 STI STOP":   {4}, // a return address that follows no CALL
		"CSTI 2 CSTI -9 STI STOP":  nil,
		"CSTI 3 CSTI 4 STI STOP":   {4}, // a frame that leads to itself
		"CSTI 3 CSTI 999 STI STOP": {4},
		"INCSP -3 STOP":            nil,
	} {
		m := newMachine(t, calls+rest, 0, listmachine.Config{})
		if err := m.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
		var got []int
		for _, call := range m.Calls() {
			got = append(got, call.PC)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got calls at %v, want %v", rest, got, want)
		}
	}
}
