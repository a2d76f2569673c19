package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/internal/text"
)

var (
	dialectsByName      = map[string]listc.Dialect{"listc": listc.ListC, "microc": listc.MicroC}
	dialectsByExtension = map[string]listc.Dialect{".lc": listc.ListC, ".c": listc.MicroC}
)

// A program is a file that is ready to run.
type program struct {
	*listmachine.Program
	compiled *listmachine.Object // nil if the file held machine code
}

// words returns the code, which the caller must not change.
func (p program) words() []int64 {
	if p.compiled != nil {
		return p.compiled.Words
	}
	return p.Words()
}

// load reads the file, as source if -lang or its name says so, and prints any warnings.
func load(opts *options) (program, error) {
	src, err := files.Read(opts.file, listmachine.MaxSourceBytes)
	if err != nil {
		return program{}, err
	}
	if opts.lang != "" {
		return compile(src, dialectsByName[opts.lang], opts.file)
	}

	// No source is also machine code, so machine code loads whatever its file is called.
	code, err := listmachine.Compile(src)
	if err == nil {
		return program{Program: code}, nil
	}
	if dialect, ok := dialectsByExtension[strings.ToLower(filepath.Ext(opts.file))]; ok {
		return compile(src, dialect, opts.file)
	}
	return program{}, withHint(err, sourceHint(src))
}

func compile(src string, dialect listc.Dialect, file string) (program, error) {
	object, warnings, err := listc.CompileObject(src, dialect)
	if err != nil {
		return program{}, err
	}
	printWarnings(warnings, file)
	code, err := object.Load()
	return program{code, object}, err
}

func printWarnings(warnings []listc.Warning, file string) {
	const most = 20
	for _, w := range warnings[:min(len(warnings), most)] {
		fmt.Fprintf(os.Stderr, "%s:%v\n%s", files.Name(file), w, text.Excerpt(w.Source, w.Col))
	}
	if len(warnings) > most {
		rest := text.Count(len(warnings)-most, "more warning")
		fmt.Fprintf(os.Stderr, "%s: and %s\n", files.Name(file), rest)
	}
}
