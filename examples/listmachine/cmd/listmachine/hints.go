package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/internal/text"
)

// This file names the likely cause of an error, for someone at the command line.

const opCALL, opLDARGS, lastOpcode = 19, 24, 31

func withHint(err error, hint string) error {
	if hint == "" {
		return err
	}
	return fmt.Errorf("%w\n%s", err, hint)
}

var cFunction = regexp.MustCompile(`\b(void|int|dynamic)\s+\w+\s*\(`)

func sourceHint(file, src string) string {
	if extension := filepath.Ext(file); extension == ".lc" || extension == ".c" || cFunction.MatchString(src) {
		return "This looks like List-C or Micro-C source. Compile it with the book's compiler, and run the .out file."
	}
	return ""
}

func runHint(err error, p *listmachine.Program, opts *options) string {
	e, ok := errors.AsType[*listmachine.Error](err)
	switch words := p.Words(); {
	case !ok:
	case errors.Is(e, listmachine.ErrOutOfMemory):
		return fmt.Sprintf("The heap of %d words holds %s, and every one is reachable. A larger -heap gives more.",
			opts.heapWords, text.Count(int(opts.heapWords/3), "cons cell"))
	case errors.Is(e, listmachine.ErrCode) && e.PC < len(words) && words[e.PC] > lastOpcode:
		return fmt.Sprintf("The book's opcodes end at %d. Exercises and exams add more, which this machine does not have.", lastOpcode)
	case words[0] == opLDARGS && len(opts.config.Args) == 0 && (len(words) < 2 || words[1] != opCALL) && !errors.Is(e, listmachine.ErrStepLimit):
		return fmt.Sprintf("The program starts with LDARGS, but was given no arguments. Try: listmachine %s 10", opts.file)
	}
	return ""
}

func warnOfMissingArgs(p *listmachine.Program, opts *options) {
	if w, given := p.Words(), int64(len(opts.config.Args)); len(w) > 3 && w[0] == opLDARGS && w[1] == opCALL && w[2] > given {
		fmt.Fprintf(os.Stderr, "listmachine: warning: got %s, and main takes %d; the missing ones are 0\n", text.Count(int(given), "argument"), w[2])
	}
}
