package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
	"github.com/ptrlang/ptrgc/internal/text"
)

// This file names the likely cause of an error, for someone at the command line.

const lastOpcode = isa.Invalid - 1

func withHint(err error, hint string) error {
	if hint == "" {
		return err
	}
	return fmt.Errorf("%w\n%s", err, hint)
}

var cFunction = regexp.MustCompile(`\b(void|int|dynamic)\s+\w+\s*\(`)

func sourceHint(src string) string {
	src, _ = text.Decode(src)
	if !cFunction.MatchString(src) {
		return ""
	}
	return "This looks like List-C or Micro-C source. " +
		"Give -lang listc or -lang microc, or end the file's name in .lc or .c."
}

func runHint(err error, p program, opts *options) string {
	e, ok := errors.AsType[*listmachine.Error](err)
	switch words := p.words(); {
	case !ok, errors.Is(e, listmachine.ErrStepLimit):
	case errors.Is(e, listmachine.ErrOutOfMemory):
		return fmt.Sprintf("The heap of %d words holds %s, and every one is reachable. A larger -heap gives more.",
			opts.heapWords, text.Count(int(opts.heapWords/3), "cons cell"))
	case p.compiled != nil && errors.Is(e, listmachine.ErrCode):
		return "A return address on the stack was overwritten. " +
			"Look for an index outside its array, or a pointer that was never set."
	case p.compiled != nil:
	case errors.Is(e, listmachine.ErrCode) && e.PC < len(words) && words[e.PC] > int64(lastOpcode):
		return fmt.Sprintf("The book's opcodes end at %d. Exercises and exams add more, which this machine does not have.", lastOpcode)
	case words[0] == int64(isa.LDARGS) && len(opts.config.Args) == 0 && (len(words) < 2 || words[1] != int64(isa.CALL)):
		return fmt.Sprintf("The program starts with LDARGS, but was given no arguments. Try: listmachine %s 10", opts.file)
	}
	return ""
}

func warnOfMissingArgs(p program, opts *options) {
	given := len(opts.config.Args)
	if _, params := p.callOfMain(); params > int64(given) {
		fmt.Fprintf(os.Stderr, "listmachine: warning: got %s, and main takes %d; the missing ones are 0\n",
			text.Count(given, "argument"), params)
	}
}

// callOfMain finds the "LDARGS; CALL k main" that starts the program, and returns the
// address of the CALL, and k. Both are 0 if there is none.
func (p program) callOfMain() (pc int, params int64) {
	words := p.words()
	for p.compiled != nil && words[pc] != int64(isa.LDARGS) {
		pc += 1 + isa.Opcode(words[pc]).Operands() // past the code of the globals
	}
	if len(words) < pc+4 || words[pc] != int64(isa.LDARGS) || words[pc+1] != int64(isa.CALL) {
		return 0, 0
	}
	return pc + 1, words[pc+2]
}
