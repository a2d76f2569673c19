package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A watchList is the -watch flag.
type watchList struct {
	names []string
	lines [][2]int // from and to
}

var lineRange = regexp.MustCompile(`^(\d{1,9})(?:-(\d{1,9}))?$`)

func (f *runFlags) addWatch(s string) error {
	if f.watch == nil {
		f.watch = new(watchList)
	}
	for item := range strings.SplitSeq(s, ",") {
		switch item, m := strings.TrimSpace(item), lineRange.FindStringSubmatch(strings.TrimSpace(item)); {
		case item == "all":
			f.watch.lines = append(f.watch.lines, [2]int{1, math.MaxInt})
		case m != nil:
			from, _ := strconv.Atoi(m[1])
			to, _ := strconv.Atoi(cmp.Or(m[2], m[1]))
			f.watch.lines = append(f.watch.lines, [2]int{min(from, to), max(from, to)})
		case syntax.IsName(item):
			f.watch.names = append(f.watch.names, item)
		default:
			return errors.New("want all, or a list of variables and lines such as p,q,7,10-12")
		}
	}
	return nil
}

func (w *watchList) matches(line int, variables ...string) bool {
	return slices.ContainsFunc(w.lines, func(r [2]int) bool { return r[0] <= line && line <= r[1] }) ||
		slices.ContainsFunc(w.names, func(name string) bool { return slices.Contains(variables, name) })
}

// A tracer prints steps and collections, for -trace or for -watch.
type tracer struct {
	*printer
	watch   *watchList
	machine *ptrlang.Machine
	before  ptrlang.Vars // as the step that is being printed found them
	ledger  *ledgerTrace // or nil
}

// newTracer adds its hooks to those in config.
func newTracer(p *printer, watch *watchList, config *ptrlang.Config) *tracer {
	t := &tracer{printer: p, watch: watch}
	config.OnStep = t.printStep
	if watch != nil {
		config.OnStep = t.printWatched
	}
	other := config.OnCollect
	config.OnCollect = func(c gc.Collection) {
		if t.printCollection(c); other != nil {
			other(c)
		}
	}
	return t
}

func (t *tracer) start(m *ptrlang.Machine) { t.machine, t.before = m, m.Vars() }

// showsCollector reports whether collections are printed. Of watch lists, only "all" has them.
func (t *tracer) showsCollector() bool { return t.watch == nil || t.watch.matches(math.MaxInt) }

func (t *tracer) watchLedger(m *ptrlang.Machine) {
	if t.showsCollector() {
		t.ledger = newLedgerTrace(t.printer, inspect.Machine(m))
	}
}

func (t *tracer) printStep(s ptrlang.Step) {
	t.ledger.printState()
	t.print(fmt.Sprintf("%4d  %-28s  %s = ", s.Line, s.Source, s.Name), t.text(s.Value), "\n")
}

func (t *tracer) printCollection(c gc.Collection) {
	if !t.showsCollector() {
		return
	}
	kind := "minor"
	if c.Full {
		kind = "full"
	}
	t.print(fmt.Sprintf("  gc  #%d %s: %d -> %d cells, %d copied\n", c.Seq, kind, c.Before, c.After, c.Copied))
}

func (t *tracer) printWatched(s ptrlang.Step) {
	t.ledger.printState()
	var a, b string
	if _, expression, _ := strings.Cut(s.Source, "="); len(strings.Fields(expression)) == 3 {
		words := strings.Fields(expression)
		a, b = words[1], words[2]
	}
	if t.watch.matches(s.Line, s.Name, a, b) {
		t.print(fmt.Sprintf("step %-4d line %-3d %-22s %s = ", t.machine.Steps(), s.Line, s.Source, s.Name),
			t.text(s.Value), t.explain(s, t.before[a], t.before[b]), "\n")
	}
	t.before[s.Name] = s.Value
}

// explain says what a step did to memory, given its operands.
func (t *tracer) explain(s ptrlang.Step, a, b ptrlang.Value) string {
	_, _, isAddress := s.Value.Address()
	object, offset, wasAddress := a.Address()
	switch n, _ := a.Int64(); {
	case s.Op == "alloc":
		return fmt.Sprintf(" (a new object: %s of %s)", text.Count(int(n), "cell"), t.text(b))
	case s.Op == "get":
		k, _ := b.Int64()
		return fmt.Sprintf(" (loaded from &%d+%d)", object, int64(offset)+k)
	case s.Op == "set" && isAddress:
		return fmt.Sprintf(" (stored %s at %v)", t.text(b), a)
	case s.Op == "set":
		return fmt.Sprintf(" (stored %s at %v, the last cell, so this is a number)", t.text(b), a)
	case s.Op == "add" && wasAddress && !isAddress:
		return fmt.Sprintf(" (outside object %d, so this is a number)", object)
	}
	return ""
}
