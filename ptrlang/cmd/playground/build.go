package main

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/ptrlang/internal/picture"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/playground/internal/session"
)

const module = "github.com/ptrlang/ptrgc"

//go:embed site/*.html site/*.css site/*.js
var page embed.FS

// A site is its files, by name.
type site map[string][]byte

// An example is a row of the menu. Its Source is a path in the module, until it is read.
type example struct {
	Title string `json:"title"`
	session.Request
}

func ptrExample(title, file string, memory int, collector string) example {
	return example{title, session.Request{Machine: "ptr", Source: "examples/programs/" + file, Memory: memory, Collector: collector, Args: []int64{}}}
}

func listExample(title, file string, memory int, args ...int64) example {
	return example{title, session.Request{Machine: "list", Source: "examples/listmachine/programs/" + file, Memory: memory, Collector: "marksweep", Args: append([]int64{}, args...)}}
}

var examples = []example{
	ptrExample("Sharing and a cycle", "sharing.ptr", 14, "cheney"),
	ptrExample("Summing an array", "sum.ptr", 4, "cheney"),
	ptrExample("A list", "list.ptr", 16, "cheney"),
	ptrExample("A tree", "trees.ptr", 80, "cheney"),
	ptrExample("Dead cycles", "cycle.ptr", 10, "cheney"),
	ptrExample("A leak", "leak.ptr", 30, "cheney"),
	ptrExample("Generations", "generations.ptr", 42, "generations"),
	listExample("List machine: holes", "holes.lm", 25),
	listExample("List machine: sharing", "sharing.lm", 18),
	listExample("List machine: a cycle", "cycle.lm", 12),
	listExample("List machine: a full heap", "list.lm", 15, 6),
}

func build() (site, error) {
	s := make(site)
	for _, files := range []fs.FS{picture.Web, page} {
		paths, err := fs.Glob(files, "*/*")
		for _, file := range paths {
			if err == nil {
				s[path.Base(file)], err = fs.ReadFile(files, file)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	root, err := goCommand("list", "-m", "-f", "{{.Dir}}", module)
	if err != nil {
		return nil, fmt.Errorf("%w\nrun the playground from a clone of %s", err, module)
	}
	if s["examples.json"], err = readExamples(root); err != nil {
		return nil, err
	}
	return s, s.addEngine()
}

func readExamples(root string) ([]byte, error) {
	menu := slices.Clone(examples)
	for i := range menu {
		src, err := os.ReadFile(filepath.Join(root, menu[i].Source))
		if err != nil {
			return nil, err
		}
		menu[i].Source = string(src)
	}
	return json.Marshal(menu)
}

// addEngine adds the WebAssembly, and the script from the same toolchain that loads it.
func (s site) addEngine() error {
	dir, err := os.MkdirTemp("", "playground")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch
	wasm := filepath.Join(dir, "engine.wasm")
	if _, err := goCommand("build", "-trimpath", "-ldflags=-s", "-o", wasm, module+"/ptrlang/cmd/playground/engine"); err != nil {
		return err
	}
	goRoot, err := goCommand("env", "GOROOT")
	if err != nil {
		return err
	}
	for _, file := range []string{wasm, filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js")} {
		if s[filepath.Base(file)], err = os.ReadFile(file); err != nil {
			return err
		}
	}
	return nil
}

// goCommand runs the go command, for WebAssembly, and returns what it prints.
func goCommand(args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w: %s", args[0], err, strings.TrimSpace(stderr.String()))
	}
	return strings.TrimSpace(string(out)), nil
}
