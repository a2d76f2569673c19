//go:build !js

package main

import (
	"bytes"
	"compress/gzip"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

const (
	module  = "github.com/ptrlang/ptrgc"
	command = module + "/ptrlang/cmd/playground"
)

//go:embed site/*.html site/*.css site/*.js
var page embed.FS

// A site is its files, by name.
type site map[string][]byte

func build() (site, error) {
	s := make(site)
	for _, files := range []fs.FS{picture.Web, page} {
		if err := s.add(files); err != nil {
			return nil, err
		}
	}
	if err := s.matchSource(); err != nil {
		return nil, err
	}
	for name, produce := range map[string]func() ([]byte, error){
		"examples.json":  menuJSON,
		"engine.wasm.gz": buildEngine,
		"wasm_exec.js":   engineLoader,
	} {
		data, err := produce()
		if err != nil {
			return nil, err
		}
		s[name] = data
	}
	return s, nil
}

// add adds the files that lie one directory down.
func (s site) add(files fs.FS) error {
	paths, err := fs.Glob(files, "*/*")
	if err != nil {
		return err
	}
	for _, file := range paths {
		s[path.Base(file)], err = fs.ReadFile(files, file)
		if err != nil {
			return err
		}
	}
	return nil
}

// matchSource checks that the page's files are those of the source that the engine will be
// built from. They need not be if this command was installed, since the source is found
// from the working directory.
func (s site) matchSource() error {
	dir, err := goCommand("list", "-find", "-f", "{{.Dir}}", command)
	if err != nil {
		return fmt.Errorf("%w\nrun it in %s, or in a module that uses it", err, module)
	}
	for name, data := range s {
		source, err := os.ReadFile(filepath.Join(dir, "site", name))
		if err != nil {
			source, _ = os.ReadFile(filepath.Join(dir, "..", "internal", "picture", "web", name))
		}
		if !bytes.Equal(data, source) {
			return fmt.Errorf("this command is of another version than the source in %s, "+
				"so its page would not fit that engine\nuse: go run %s", dir, command)
		}
	}
	return nil
}

// buildEngine returns this command as WebAssembly, compressed. The page undoes that
// itself, so that the download is small from any file host.
func buildEngine() ([]byte, error) {
	dir, err := os.MkdirTemp("", "playground")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch

	file := filepath.Join(dir, "engine.wasm")
	_, err = goCommand("build", "-ldflags=-s", "-o", file, command)
	if err != nil {
		return nil, err
	}
	wasm, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}

	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(wasm) // Close gives any error
	err = w.Close()
	return packed.Bytes(), err
}

// engineLoader returns the script that starts the engine. It must come from the same toolchain.
func engineLoader() ([]byte, error) {
	goRoot, err := goCommand("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
}

// sourceFlags are the go command's flags that say where the source is. Any others in
// GOFLAGS, such as -race, are meant for this machine and not for WebAssembly.
var sourceFlags = []string{"mod", "modfile", "modcacherw", "overlay", "buildvcs"}

// goCommand runs the go command, for WebAssembly, and returns what it prints.
func goCommand(args ...string) (string, error) {
	given, err := runGo(nil, "env", "GOFLAGS") // which may come from "go env -w"
	if err != nil {
		return "", err
	}
	flags := []string{"-trimpath"} // with none, the go command would read its file again
	for flag := range strings.FieldsSeq(given) {
		name, _, _ := strings.Cut(strings.TrimLeft(flag, "-"), "=")
		if slices.Contains(sourceFlags, name) {
			flags = append(flags, flag)
		}
	}
	goFlags := "GOFLAGS=" + strings.Join(flags, " ")
	return runGo([]string{"GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0", goFlags}, args...)
}

func runGo(env []string, args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), env...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w: %s", args[0], err, strings.TrimSpace(stderr.String()))
	}
	return strings.TrimSpace(string(out)), nil
}
