package main

import (
	"github.com/d5/tengo/v2"
	"github.com/dop251/goja"
	lua "github.com/yuin/gopher-lua"
)

// An embedded engine is a Go library, which runs the twins with a given extension.
type embedded struct {
	name, extension string
	run             func(src string) (result string, err error)
}

var embeddedEngines = []embedded{{"gopher-lua", ".lua", runGopherLua}, {"goja", ".js", runGoja}, {"tengo", ".tengo", runTengo}}

func runGopherLua(src string) (result string, err error) {
	state := lua.NewState()
	defer state.Close()
	state.SetGlobal("print", state.NewFunction(func(s *lua.LState) int {
		result = s.ToString(1)
		return 0
	}))
	err = state.DoString(src)
	return result, err
}

func runGoja(src string) (string, error) {
	v, err := goja.New().RunString(src)
	if err != nil {
		return "", err
	}
	return v.String(), nil
}

func runTengo(src string) (string, error) {
	compiled, err := tengo.NewScript([]byte(src)).Run()
	if err != nil {
		return "", err
	}
	return compiled.Get("answer").String(), nil
}
