package fuzz

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func TestProgramsHaveTheirPeakAndResult(t *testing.T) {
	t.Parallel()
	var programs, withResults int // a program may have no variable, or only addresses
	rapid.Check(t, func(t *rapid.T) {
		p := Programs().Draw(t, "program")
		check(t, p.Check(ptrlang.DoPtr))

		vars, err := ptrlang.DoPtr(p.Src, p.Peak)
		if errors.Is(err, ptrlang.ErrOutOfMemory) {
			t.Fatalf("got %v in the peak", err)
		}
		programs++
		if len(p.Result) > 0 {
			withResults++
		}
		for name, want := range p.Result {
			if vars[name] != want {
				t.Fatalf("got %s = %v, want %v", name, vars[name], want)
			}
		}
		_, err = ptrlang.DoPtr(p.Src, max(p.Peak-1, 0))
		if p.Peak > 0 && !errors.Is(err, ptrlang.ErrOutOfMemory) {
			t.Fatalf("got %v with one cell fewer", err)
		}
	})
	if programs >= 50 && withResults < programs*9/10 {
		t.Errorf("only %d of %d programs have a result", withResults, programs)
	}
}

func TestCheckSaysWhatIsWrong(t *testing.T) {
	p := Program{Src: "two = 2\np = alloc two two\np = alloc two p\n", Peak: 4}
	withSpare := func(cells int) Implementation {
		return func(src string, memSize int) (ptrlang.Vars, error) {
			return ptrlang.DoPtr(src, memSize+cells)
		}
	}
	edited := func(edit func(ptrlang.Vars)) Implementation {
		return func(src string, memSize int) (ptrlang.Vars, error) {
			vars, _ := ptrlang.DoPtr(src, memSize)
			edit(vars)
			return vars, nil
		}
	}
	set := func(name string, n int) Implementation {
		return edited(func(vars ptrlang.Vars) { vars[name] = ptrlang.Int(n) })
	}
	without := func(name string) Implementation {
		return edited(func(vars ptrlang.Vars) { delete(vars, name) })
	}
	for want, run := range map[string]Implementation{
		"in 4 cells, where the peak is 4: got the error 3:": withSpare(-1),
		"got no error, want one on line 3 (out-of-memory)":  withSpare(1),
		"got an error on line 2, want none":                 set(ptrlang.ErrorVar, 2),
		"got two = 3, want 2":                               set("two", 3),
		`got a variable "q"`:                                set("q", 0),
		"got no variable two":                               without("two"),
	} {
		err := p.Check(run)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	check(t, errors.Join(p.Check(set("p", 0)), p.Check(without("p"))))

	endless := Program{Src: "x = 1\nwhile x\n"}
	if endless.Check(ptrlang.DoPtr) == nil {
		t.Error("a program that never ends passes")
	}
}
