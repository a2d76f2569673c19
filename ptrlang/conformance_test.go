package ptrlang_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// A conformanceCase is a line of testdata/conformance.jsonl.
type conformanceCase struct {
	Name, Src string
	Mem       int

	// On success: each variable as a decimal number, "addr+K" or "number" (any),
	// the steps taken, and the least memSize that will do.
	Vars  map[string]string
	Steps int64
	Peak  int

	Error      string
	Line       int
	StrictLine int `json:"strict_line"` // where strict mode refuses the source, if it differs
}

var errorKinds = map[string]error{
	"syntax":         ptrlang.ErrSyntax,
	"divide-by-zero": ptrlang.ErrDivideByZero,
	"type":           ptrlang.ErrType,
	"bounds":         ptrlang.ErrBounds,
	"negative-size":  ptrlang.ErrNegativeSize,
	"out-of-memory":  ptrlang.ErrOutOfMemory,
}

// These cases give no strict_line, but indent line 3 in a way that strict mode
// forbids, above the error on line 4 that they are about.
var strictLines = map[string]int{"layout: dedent to no open level": 3, "layout: tab against spaces": 3}

func TestConformance(t *testing.T) {
	for line := range strings.Lines(readFile(t, "testdata/conformance.jsonl")) {
		var c conformanceCase
		check(t, json.Unmarshal([]byte(line), &c))
		c.StrictLine += strictLines[c.Name]
		t.Run(c.Name, func(t *testing.T) {
			vars, err := ptrlang.DoPtr(c.Src, c.Mem)
			c.check(t, vars, err)
			c.checkStrict(t, err)
			if c.Error == "syntax" {
				return
			}
			for _, config := range []ptrlang.Config{
				{}, {Stress: true}, {Stress: true, YoungCells: 3}, {YoungCells: 3}, {NoGenerations: true},
				{ShortPauses: true}, {ShortPauses: true, Stress: true},
			} {
				verifiesOften := config.Stress || config.YoungCells > 0
				if verifiesOften && strings.HasPrefix(c.Name, "mutator") && !inLongRun() {
					continue
				}
				c.checkMachine(t, c.Mem, config)
				if c.Error == "" {
					c.checkMachine(t, c.Peak, config)
				}
				if c.Peak > 0 {
					wantErr(t, newMachine(t, c.Src, c.Peak-1, config).Run(t.Context()), ptrlang.ErrOutOfMemory)
				}
			}
		})
	}
}

type wayToRun struct{ native, checkBeliefs bool }

func (c *conformanceCase) checkMachine(t *testing.T, memSize int, config ptrlang.Config) {
	var m *ptrlang.Machine
	if config.YoungCells > 0 {
		config.OnCollect = func(gc.Collection) { check(t, m.Verify()) }
	}
	ways := []wayToRun{{}, {native: true, checkBeliefs: true}}
	if inLongRun() || !config.Stress && config.YoungCells == 0 {
		ways = append(ways, wayToRun{native: true}) // as users get it
	}
	for _, way := range ways {
		config.NoNative = !way.native
		m = newMachine(t, c.Src, memSize, config)
		lend.From(m).ForceNative(1)
		if way.checkBeliefs {
			lend.From(m).CheckBeliefs()
		}
		err := m.Run(t.Context())
		c.check(t, m.Vars(), err)
		if s := m.Stats(); err == nil && s.Steps != c.Steps || config.NoNative && s.NativeSteps > 0 {
			t.Errorf("got %+v, want %d steps", s, c.Steps)
		}
	}
}

func (c *conformanceCase) check(t *testing.T, vars ptrlang.Vars, err error) {
	t.Helper()
	if c.Error != "" {
		e := failure(t, err, errorKinds[c.Error])
		if e.Line != c.Line || vars[ptrlang.ErrorVar] != ptrlang.Int(c.Line) || c.Error == "syntax" && len(vars) != 1 {
			t.Errorf("got %v and error %v, want line %d", vars, err, c.Line)
		}
		return
	}
	check(t, err)
	if !maps.EqualFunc(vars, c.Vars, func(v ptrlang.Value, want string) bool {
		if _, offset, ok := v.Address(); ok {
			return want == fmt.Sprint("addr+", offset)
		}
		return want == "number" || want == v.String()
	}) {
		t.Errorf("got %v, want %v", vars, c.Vars)
	}
}

func (c *conformanceCase) checkStrict(t *testing.T, defaultErr error) {
	p, err := ptrlang.CompileStrict(c.Src)
	want := c.StrictLine
	if want == 0 && c.Error == "syntax" {
		want = c.Line
	}
	if want != 0 {
		if e := failure(t, err, ptrlang.ErrSyntax); e.Line != want {
			t.Errorf("strict mode: got error %v, want line %d (by default: %v)", err, want, defaultErr)
		}
		return
	}
	check(t, err)
	m, err := ptrlang.NewMachine(p, c.Mem, ptrlang.Config{})
	check(t, err)
	err = m.Run(t.Context())
	c.check(t, m.Vars(), err)
}
