package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/internal/text"
)

// withSource adds, to an error from running compiled source, the line that failed and
// the calls that led there.
func withSource(err error, m *listmachine.Machine, p program, file string) error {
	e, ok := errors.AsType[*listmachine.Error](err)
	if !ok || p.compiled == nil {
		return err
	}
	excerpt := text.Excerpt(p.compiled.Text[e.Line-1], e.Col)
	return withHint(err, strings.TrimSuffix(excerpt+backtrace(m.Calls(), p, file), "\n"))
}

// A recursion is one call, or the same call made again and again from within itself.
type recursion struct {
	listmachine.Call
	times int
}

// backtrace returns a line for each call, the latest first. A recursion takes one
// line, and of a long list only the two ends are shown.
func backtrace(calls []listmachine.Call, p program, file string) string {
	const eachEnd = 8

	var rows []recursion
	for i, call := range calls {
		if i == 0 || call != calls[i-1] {
			rows = append(rows, recursion{Call: call})
		}
		rows[len(rows)-1].times++
	}

	omitted := 0
	if len(rows) > 2*eachEnd+1 {
		for _, row := range rows[eachEnd : len(rows)-eachEnd] {
			omitted += row.times
		}
		rows = slices.Delete(rows, eachEnd, len(rows)-eachEnd)
	}

	var b strings.Builder
	opening, _ := p.callOfMain()
	for i, row := range rows {
		if omitted > 0 && i == eachEnd {
			fmt.Fprintf(&b, "  ... %d more calls\n", omitted)
		}
		fmt.Fprintf(&b, "  in %s", text.Shorten(row.Func))
		if row.PC != opening {
			fmt.Fprintf(&b, ", called at %s:%d:%d", file, row.Line, row.Col)
		}
		if row.times > 1 {
			fmt.Fprintf(&b, " (%d times)", row.times)
		}
		b.WriteByte('\n')
	}
	return b.String()
}
