package model

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"testing"
)

type conformanceCase struct {
	Name, Src  string
	Mem        int
	Vars       map[string]string
	Steps      int64
	Peak       int
	Error      Kind
	Line       int
	StrictLine int `json:"strict_line"`
}

// unstatedStrictLines supplies strict_line for the cases that leave it out
// although strict mode refuses them above the line that the default does.
var unstatedStrictLines = map[string]int{
	"layout: dedent to no open level": 3, // a body four spaces in
	"layout: tab against spaces":      3, // a body one tab in
}

func TestConformance(t *testing.T) {
	data, err := os.ReadFile("../../../ptrlang/testdata/conformance.jsonl")
	if err != nil || len(data) == 0 {
		t.Fatalf("read %d bytes of cases: %v", len(data), err)
	}
	for line := range bytes.Lines(data) {
		var c conformanceCase
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		t.Run(c.Name, func(t *testing.T) {
			c.check(t, Run(c.Src, Options{MemSize: c.Mem}))
			strict := Run(c.Src, Options{MemSize: c.Mem, Strict: true})
			if refused := cmp.Or(c.StrictLine, unstatedStrictLines[c.Name]); refused != 0 {
				wantEnd(t, strict, Syntax, refused)
			} else {
				c.check(t, strict)
			}
		})
	}
}

func (c conformanceCase) check(t *testing.T, r Result) {
	t.Helper()
	if c.Error != "" {
		wantEnd(t, r, c.Error, c.Line)
		return
	}
	wantEnd(t, r, OK, 0)
	if r.Steps != c.Steps || r.Peak != c.Peak {
		t.Errorf("got %d steps and peak %d, want %d and %d", r.Steps, r.Peak, c.Steps, c.Peak)
	}
	wantVars(t, r, c.Vars)
}

func wantEnd(t *testing.T, r Result, kind Kind, line int) {
	t.Helper()
	if r.Kind != kind || r.Line != line {
		t.Fatalf("got %s on line %d, want %s on line %d", r.Kind, r.Line, kind, line)
	}
}

func wantVars(t *testing.T, r Result, vars map[string]string) {
	t.Helper()
	if len(r.Vars) != len(vars) {
		t.Errorf("got variables %v, want %v", r.Vars, vars)
	}
	for name, want := range vars {
		if got, ok := r.Vars[name]; !ok || got.String() != want {
			t.Errorf("%s = %v, want %s", name, got, want)
		}
	}
}
