package session

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

const theEnd = 1 << 60

func answer(s Settings, step int64) *View { return new(Session).Answer(Request{s, step}) }

func want[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\ngot  %v\nwant %v", what, got, want)
	}
}

func TestViewBeforeACollection(t *testing.T) {
	const src = "two = 2\njunk = alloc two two\nkept = alloc two two\njunk = 0\nmore = alloc two kept"
	settings := Settings{Machine: "ptr", Collector: "cheney", Source: src, Memory: 5}
	var s Session
	v := s.Answer(Request{settings, 0})
	want(t, "at the start", fmt.Sprint(v.Line, v.Steps, v.NextCollection, len(v.Replays)), "1 5 4 0")

	v = s.Answer(Request{settings, 4})
	want(t, "variables", fmt.Sprint(v.Values), "[{two 2 0} {junk 0 0} {kept &2+0 2}]")
	want(t, "live and garbage", fmt.Sprint(v.Heap.Live, v.Heap.Garbage), "{1 2} {1 2}")
	want(t, "around it", fmt.Sprint(v.PreviousLine, v.NextLine, v.NextCollection), "3 5 -1")
	want(t, "cause", v.Replays[0].(*picture.Cheney).Cause.Line, 5)

	settings.Memory = 6
	want(t, "with more room", len(s.Answer(Request{settings, 4}).Replays), 0)
}

// queue turns over a queue of 20 nodes, in a peak of 44 cells.
const queue = `n = 120
size = 20
one = 1
two = 2
head = alloc two zero
tail = add head zero
while n
 node = alloc two zero
 link = add tail one
 link = set link node
 tail = add node zero
 full = eq size zero
 if size
  size = sub size one
 if full
  head = get head one
 n = sub n one`

func TestEveryCollectionCanBeSeen(t *testing.T) {
	for _, memory := range []int{43, 44, 45, 50, 80} {
		settings := Settings{Machine: "ptr", Collector: "generations", Source: queue, Memory: memory}
		var s Session
		var seen int64
		for step := int64(0); step >= 0; {
			v := s.Answer(Request{settings, step})
			for _, replay := range v.Replays {
				if c, ok := replay.(*picture.Cheney); ok {
					seen++
					want(t, "the next collection", c.Seq, seen)
				}
			}
			step = v.NextCollection
		}

		p, _ := ptrlang.Compile(queue)
		m, _ := ptrlang.NewMachine(p, memory, ptrlang.Config{})
		_ = m.Run(t.Context()) // it fails in 43 cells
		want(t, fmt.Sprint("collections in ", memory), seen, m.Stats().Collections)
	}
}

func TestEverySettlingCanBeSeen(t *testing.T) {
	settings := Settings{Machine: "ptr", Collector: "generations", Source: queue, Memory: 44}
	var s Session
	var writtenOff int64
	for step := s.Answer(Request{settings, 0}).NextSettling; step >= 0; {
		v := s.Answer(Request{settings, step})
		want(t, "the ledger is open", v.Heap.Ledger, true)
		for _, move := range v.Replays[0].(*picture.Settling).Moves {
			if move.Kind == heapview.WrittenOff {
				writtenOff += int64(move.N)
			}
		}
		step = v.NextSettling
	}

	p, _ := ptrlang.Compile(queue)
	m, _ := ptrlang.NewMachine(p, 44, ptrlang.Config{})
	want(t, "error", m.Run(t.Context()), nil)
	want(t, "cells written off", writtenOff, m.Stats().CellsWrittenOff)
	want(t, "some are", writtenOff > 0, true)
}

// Each allocation here reads every root, whether it collects or settles.
func TestBudgetCountsAllTheCollectorsWork(t *testing.T) {
	const variables = 11_250
	name := func(i int) string { // of three characters
		const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
		return string([]byte{letters[i%26], letters[i/26%26], letters[i/26/26]})
	}
	var src strings.Builder
	for i := 0; i < variables; i += 3 {
		fmt.Fprintf(&src, "%s=add %s %s\n", name(i), name(i+1), name(i+2))
	}
	src.WriteString("one = 1\nwhile one\n p = alloc one one")

	for _, collector := range []string{"generations", "cheney"} {
		v := answer(Settings{Machine: "ptr", Collector: collector, Source: src.String(), Memory: 1}, 0)
		rootsRead := (v.Steps - variables/3) / 2 * variables
		if v.Outcome.Kind != "stopped" || rootsRead > 8*maxWork {
			t.Errorf("%s: got %+v, after reading %d roots", collector, v.Outcome, rootsRead)
		}
	}
}

func TestMarkSweepIsRecorded(t *testing.T) {
	const src = "NIL NIL CONS NIL CONS NIL NIL CONS DUP CONS"
	v := answer(Settings{Machine: "list", Collector: "marksweep", Memory: 10, Source: src}, theEnd)
	want(t, "outcome", v.Outcome.Kind, "failed")
	replay := v.Replays[0].(*markSweep)
	want(t, "events", fmt.Sprint(replay.Events), "[{shade 4 0} {shade 7 0} {blacken 7 0} {shade 1 4} "+
		"{blacken 4 0} {blacken 1 0} {whiten 1 0} {whiten 4 0} {whiten 7 0} {free 10 10}]")
	want(t, "live, and the orphan", fmt.Sprint(replay.Heap.Live, replay.Heap.Gaps), "{3 9} [{9 1}]")
}

func TestListMachineCountsInWords(t *testing.T) {
	const src = "NIL NIL CONS NIL NIL CONS INCSP -1 STOP"
	for collector, amounts := range map[string]string{
		"marksweep": "word 10 {1 3} {1 3}",
		"cheney":    "word 6 {1 2} {1 2}", // three cons cells, without headers
	} {
		h := answer(Settings{Machine: "list", Collector: collector, Memory: 10, Source: src}, theEnd).Heap
		want(t, collector, fmt.Sprint(h.Unit, " ", h.Limit, h.Live, h.Garbage), amounts)
	}
}

const countdown = `void main(int n) {
  while (n) n = n - 1;
  print twice(21);
}
int twice(int x) {
  return x + x;
}`

func TestListCIsSteppedByLine(t *testing.T) {
	settings := Settings{Machine: "listc", Collector: "cheney", Source: countdown, Args: []int64{2}}
	var s Session
	var lines []int
	v := s.Answer(Request{settings, 0})
	for v.Step < v.Steps {
		lines = append(lines, v.Line)
		before := v.Step
		v = s.Answer(Request{settings, v.NextLine})
		want(t, "the way back", v.PreviousLine, before)
	}
	want(t, "lines", fmt.Sprint(lines), "[1 2 2 2 3 6 3 4 1]")
	want(t, "output", v.Output, "42 ")
}

func TestOutFileHasTheCodeOfItsSource(t *testing.T) {
	compiled, err := listc.Compile(countdown, listc.MicroC)
	if err != nil {
		t.Fatal(err)
	}
	settings := Settings{Machine: "microc", Collector: "cheney", Source: countdown, Args: []int64{2}}
	source := answer(settings, 3)
	settings.Machine, settings.Source = "list", compiled.String()
	out := answer(settings, 3)

	want(t, "pc", out.PC, source.PC)
	want(t, "instructions", len(out.Code), len(source.Code))
	want(t, "the start", fmt.Sprint(source.Code[:4]), "[{0 LDARGS 1} {1 CALL 1 5 1} {4 STOP 1} {5 GOTO 22 2}]")
	want(t, "the start of the .out", fmt.Sprint(out.Code[:4]), "[{0 LDARGS 1} {1 CALL 1 5 1} {4 STOP 1} {5 GOTO 22 1}]")
}

func TestEveryRequestGetsAnOutcome(t *testing.T) {
	const fills = "n = 100000\nwhile n\n p = alloc n n"
	for _, c := range []struct {
		machine, collector, source string
		memory                     int
		kind, text                 string
	}{
		{"", "", "", 0, "refused", "no such machine"},
		{"ptr", "marksweep", "", 0, "refused", "no such machine"},
		{"ptr", "cheney", "", -1, "refused", "want 0 to 100000"},
		{"list", "cheney", "", maxHeapWords + 1, "refused", "want 0 to 3000"},
		{"ptr", "cheney", strings.Repeat(" ", maxSourceBytes+1), 0, "refused", "at most"},
		{"list", "cheney", "nonsense", 0, "refused", "mnemonic"},
		{"listc", "cheney", "void main() { nonsense; }", 0, "refused", "nonsense"},
		{"microc", "cheney", "void main() { print nil; }", 0, "refused", "nil"},
		{"listc", "marksweep", "void main() { cons(1, 2); }", 2, "failed", "Out of memory"},
		{"ptr", "generations", "", 0, "finished", ""},
		{"ptr", "cheney", "x = 3\nwhile x\n x = mul x x", 0, "failed", "2048 bits"},
		{"list", "cheney", "l: GOTO l", 0, "stopped", "1000000 steps"},
		{"ptr", "cheney", fills, maxCells, "stopped", "budget"},
		{"ptr", "generations", fills, maxCells, "stopped", "budget"},
	} {
		settings := Settings{Machine: c.machine, Collector: c.collector, Source: c.source, Memory: c.memory}
		var s Session
		first, last := s.Answer(Request{settings, -5}), s.Answer(Request{settings, theEnd})
		isRight := last.Outcome.Kind == c.kind && strings.Contains(last.Outcome.Text, c.text)
		if !isRight || first.Step != 0 || last.Step != last.Steps {
			t.Errorf("%.100s: got %+v at step %d of %d", fmt.Sprint(settings), last.Outcome, last.Step, last.Steps)
		}
	}
}
