package main

import (
	"context"
	"fmt"
	"testing"

	"github.com/dop251/goja"
	lua "github.com/yuin/gopher-lua"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// BenchmarkCall runs a loop that calls a Go function to add two numbers, in each
// engine's quickest way.
func BenchmarkCall(b *testing.B) {
	for name, run := range map[string]func(n int) (string, error){"ptrlang": callFromPtr, "gopher-lua": callFromLua, "goja": callFromJS} {
		b.Run(name, func(b *testing.B) {
			if got, err := run(b.N); got != fmt.Sprint(b.N) || err != nil {
				b.Fatal(got, err)
			}
		})
	}
}

func callFromPtr(n int) (string, error) {
	p, err := ptrlang.CompileWith(fmt.Sprintf("one = 1\nn = %d\nwhile n\n sum = plus sum one\n n = sub n one", n), ptrlang.Options{Funcs: []string{"plus"}})
	if err != nil {
		return "", err
	}
	m, err := ptrlang.NewMachine(p, 0, ptrlang.Config{Funcs: map[string]ptrlang.Func{"plus": func(_ context.Context, c *ptrlang.Call) (ptrlang.Value, error) {
		a, _ := c.A.Int64()
		b, _ := c.B.Int64()
		return ptrlang.Int(a + b), nil
	}}})
	if err != nil {
		return "", err
	}
	err = m.Run(context.Background())
	return m.Vars()["sum"].String(), err
}

func callFromLua(n int) (string, error) {
	state := lua.NewState()
	defer state.Close()
	state.SetGlobal("plus", state.NewFunction(func(s *lua.LState) int {
		s.Push(s.ToNumber(1) + s.ToNumber(2))
		return 1
	}))
	err := state.DoString(fmt.Sprintf("local plus, sum = plus, 0; for _ = 1, %d do sum = plus(sum, 1) end; return sum", n))
	return state.ToString(-1), err
}

func callFromJS(n int) (string, error) {
	js := goja.New()
	err := js.Set("plus", func(c goja.FunctionCall) goja.Value {
		return js.ToValue(c.Argument(0).ToInteger() + c.Argument(1).ToInteger())
	})
	if err != nil {
		return "", err
	}
	v, err := js.RunString(fmt.Sprintf("(function (plus) { var sum = 0; for (var i = 0; i < %d; i++) sum = plus(sum, 1); return sum })(plus)", n))
	return fmt.Sprint(v), err
}
