package session

import (
	"errors"
	"fmt"
	"strings"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/marksweep"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang/internal/picture"
)

const (
	maxStackWords = 10_000
	consWords     = 3
)

type listMachine struct {
	*listmachine.Machine
	output *strings.Builder
}

func startList(r Request, _ *View, watch watcher) (machine, *Message) {
	p, err := listmachine.Compile(r.Source)
	if e, ok := errors.AsType[*listmachine.Error](err); ok {
		return nil, &Message{e.Line, e.Msg}
	}
	l := listMachine{output: new(strings.Builder)}
	config := listmachine.Config{StackWords: maxStackWords, Args: r.Args, Output: l.output}
	if r.Collector == "marksweep" {
		config.Collector = listmachine.MarkSweep
	}
	if l.Machine, err = listmachine.NewMachine(p, r.Memory, config); err != nil {
		return nil, &Message{Text: err.Error()}
	}
	begin := func() *View { return watch(l.Steps(), r.Memory+len(l.stack())) }
	switch h := lend.From(l.Machine).Heap().(type) {
	case *gc.Heap:
		l.watchCheney(h, begin)
	case *marksweep.Heap:
		l.watchMarkSweep(h, begin)
	}
	return l, nil
}

func (l listMachine) stack() []gc.Value { return lend.From(l.Machine).Stack() }

func slotName(i int) string { return fmt.Sprintf("s[%d]", i) }

func (l listMachine) cause() picture.Cause {
	instr, line := lend.From(l.Machine).Next()
	return picture.Cause{Line: line, Statement: instr, NeedsRoom: true}
}

func (l listMachine) watchCheney(h *gc.Heap, begin func() *View) {
	var v *View
	lend.From(h).Watch(func(gc.Collection) bool { v = begin(); return v != nil }, func(c gc.Collection) {
		if v != nil {
			v.Cheney = picture.NewCheney(c, l.cause(), func(i int) (string, picture.Role) {
				if i < len(l.stack()) {
					return slotName(i), picture.Variable
				}
				return [...]string{"car", "cdr"}[i-len(l.stack())], picture.Argument
			})
		}
	})
}

func (l listMachine) watchMarkSweep(h *marksweep.Heap, begin func() *View) {
	var v *View
	lend.From(h).Watch(func(e heapview.Event) {
		if e.Kind != heapview.Begin {
			if v != nil {
				v.MarkSweep.Events = append(v.MarkSweep.Events, e)
			}
		} else if v = begin(); v != nil {
			v.MarkSweep = picture.NewMarkSweep(h, l.cause(), l.graph().Roots)
		}
	})
}

func (l listMachine) graph() *picture.Graph {
	h := lend.From(l.Machine).Heap()
	return picture.NewGraph(func(yield func(string, gc.Value) bool) {
		for i, v := range l.stack() {
			if !yield(slotName(i), v) {
				return
			}
		}
	}, func(addr gc.Value) []gc.Value {
		car, _ := h.TryLoad(addr, 0)
		cdr, _ := h.TryLoad(addr, 1)
		return []gc.Value{car, cdr}
	})
}

func (l listMachine) describe(v *View) {
	stack, output := l.stack(), l.output.String()
	for i := max(len(stack)-maxListed, 0); i < len(stack); i++ {
		v.Values = append(v.Values, picture.NewCell(slotName(i), stack[i]))
	}
	instr, line := lend.From(l.Machine).Next()
	v.Values = append(v.Values, picture.Cell{Name: "next", Text: instr})
	v.Line, v.Graph, v.Used = line, l.graph(), l.Stats().UsedCells/2*consWords
	v.Output = output[max(len(output)-maxListed, 0):]
}

func (l listMachine) outcome(err error) Outcome {
	e, _ := errors.AsType[*listmachine.Error](err)
	o := Outcome{Kind: "failed", Message: Message{e.Line, e.Msg}}
	if errors.Is(err, listmachine.ErrOutOfMemory) {
		o.Text += ": every cons cell is reachable from the stack"
	}
	return o
}
