package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/ptrlang/ptrgc/fuzz/internal/model"
	"github.com/ptrlang/ptrgc/internal/text"
)

// A failure is a case that got a wrong answer, or none.
type failure struct {
	program program
	mem     int
	want    model.Result

	err         error  // what is wrong
	answer      string // the line that came back, if any
	stderr      string // the last that the subject wrote there, if it broke down
	passesAlone bool   // a fresh subject gets this case right
}

// summary says in one line what is wrong.
func (f *failure) summary() string {
	return printable(fmt.Sprintf("with %s of memory, %v", text.Count(f.mem, "cell"), f.err))
}

// file returns the failure as a .ptr file. The comments come last, so that the statements
// have the line numbers that the subject saw.
func (f *failure) file() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%v\n\n", f.program)
	comment := func(s string) { fmt.Fprintln(&b, "#", printable(s)) }

	comment(fmt.Sprint("problem: ", f.err))
	comment(fmt.Sprintf("memory:  %d (to run this file: ptrlang run -mem %[1]d FILE)", f.mem))
	comment("wanted:  " + wanted(f.want))
	if f.answer == "" && !errors.Is(f.err, errRubbish) {
		comment("got:     nothing")
	} else {
		comment("got:     " + f.answer)
	}
	for line := range strings.Lines(f.stderr) {
		comment("stderr:  " + line)
	}
	if hint := f.hint(); hint != "" {
		comment(hint)
	}
	return b.String()
}

// hint returns a likely cause, or "".
func (f *failure) hint() string {
	switch {
	case f.passesAlone:
		return "This passes in a fresh process. Is something kept from one case to the next?"
	case errors.Is(f.err, errRubbish):
		return "Print each answer on one line, and all else to standard error."
	case errors.Is(f.err, errHung) && slices.Equal(f.program, greeting):
		return "Does the command answer each line as it reads it, and flush its output?"
	}
	return ""
}

// wanted writes a result like an answer, with a word in place of each value that is not judged.
func wanted(r model.Result) string {
	values := make(map[string]string)
	for name, v := range r.Vars {
		values[name] = `"any number"`
		if v.IsAddress() {
			values[name] = `"any address"`
		}
	}
	for name, n := range r.Numbers() {
		values[name] = n.String()
	}
	var fields []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		fields = append(fields, fmt.Sprintf("%q: %s", name, values[name]))
	}
	return "{" + strings.Join(fields, ", ") + "}"
}

// printable makes text from the subject fit on one line of a comment, or of a terminal.
func printable(s string) string {
	const most = 500
	runes := []rune(strings.TrimRightFunc(s, unicode.IsSpace))
	if len(runes) > most {
		runes = append(runes[:most], '…')
	}
	for i, r := range runes {
		if !unicode.IsPrint(r) {
			runes[i] = ' '
		}
	}
	return string(runes)
}
