package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/d5/tengo/v2"
	"github.com/dop251/goja"
	lua "github.com/yuin/gopher-lua"

	"github.com/ptrlang/ptrgc/ptrlang"
)

const (
	roomyCells = 4_000_000
	tightCells = 1_000_006 // the least in which tight finishes

	ptrFiles = "../../ptrlang/testdata/workloads/%s.ptr"
)

// An engine reads, compiles and runs its version of a workload.
type engine struct {
	name string
	run  func(workload) (result string, err error)
}

// scripted returns an engine for the files that match a format.
func scripted(name, files string, run func(src string) (string, error)) engine {
	return engine{name, func(w workload) (string, error) {
		src, err := os.ReadFile(filepath.FromSlash(fmt.Sprintf(files, w.name)))
		if err != nil {
			return "", err
		}
		return run(string(src))
	}}
}

func subject(memSize int) engine {
	return scripted("ptrlang", ptrFiles, func(src string) (string, error) {
		vars, err := ptrlang.DoPtr(src, memSize)
		return vars["result"].String(), err
	})
}

func peers() (engines []engine) {
	for _, e := range []struct {
		name    string
		command []string
		edits   []string
	}{
		// Lua 5.4 has integer division, and is twice as fast at collatz with it.
		{"Lua 5.4", []string{"lua5.4", "-"}, []string{"x / 2", "x // 2"}},
		{"LuaJIT -joff", []string{"luajit", "-joff", "-"}, nil},
		{"LuaJIT", []string{"luajit", "-"}, nil},
	} {
		if _, err := exec.LookPath(e.command[0]); err != nil {
			log.Printf("leaving out %s: %v", e.name, err)
			continue
		}
		engines = append(engines, scripted(e.name, "twins/%s.lua", func(src string) (string, error) {
			cmd := exec.Command(e.command[0], e.command[1:]...)
			cmd.Stdin, cmd.Stderr = strings.NewReader(strings.NewReplacer(e.edits...).Replace(src)), os.Stderr
			out, err := cmd.Output()
			return strings.TrimSpace(string(out)), err
		}))
	}
	return append(engines,
		scripted("gopher-lua", "twins/%s.lua", runGopherLua),
		scripted("goja", "twins/%s.js", runGoja),
		scripted("tengo", "twins/%s.tengo", runTengo),
		engine{"plain Go", func(w workload) (string, error) { return fmt.Sprint(w.native()), nil }},
	)
}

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
