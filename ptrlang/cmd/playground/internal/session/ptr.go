package session

import (
	"errors"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/picture"
)

// The limits on big numbers, which keep each step short.
const maxNumberBits, maxNumberBytes = 2048, 4 << 20

type ptrMachine struct{ *ptrlang.Machine }

func startPtr(r Request, v *View, watch watcher) (machine, *Message) {
	p, err := ptrlang.Compile(r.Source)
	if e, ok := errors.AsType[*ptrlang.Error](err); ok {
		return nil, &Message{e.Line, e.Msg}
	}
	warnings := p.Warnings()
	for _, w := range warnings[:min(len(warnings), maxListed)] {
		v.Warnings = append(v.Warnings, Message{w.Line, w.Msg})
	}
	var m *ptrlang.Machine
	var cause picture.Cause
	m, err = ptrlang.NewMachine(p, r.Memory, ptrlang.Config{
		NoGenerations: r.Collector == "cheney", MaxNumberBits: maxNumberBits, MaxNumberBytes: maxNumberBytes,
		Record: func(c gc.Collection) bool {
			if watch(m.Steps(), c.Before+len(lend.From(m).Names())) == nil {
				return false
			}
			cause = picture.CauseIn(lend.From(m), c)
			return true
		},
		OnCollect: func(c gc.Collection) {
			if c.Recording != nil { // of a minor collection and the full one after it, the last stays
				v.Cheney = picture.NewCheney(c, cause, picture.RootsOf(lend.From(m), cause))
			}
		},
	})
	if err != nil {
		return nil, &Message{Text: err.Error()}
	}
	return ptrMachine{m}, nil
}

func (p ptrMachine) describe(v *View) {
	m := lend.From(p.Machine)
	if s := m.Next(); s != nil {
		v.Line = int(s.Line)
	}
	for name, value := range m.Variables() {
		cell := picture.NewCell(name, value)
		if cell.Text = picture.ValueText(m, value, 128); len(v.Values) < maxListed {
			v.Values = append(v.Values, cell)
		}
	}
	v.Graph, v.Used = picture.GraphOf(m), m.Heap.Stats().UsedCells
}

func (ptrMachine) outcome(err error) Outcome {
	e, _ := errors.AsType[*ptrlang.Error](err)
	o := Outcome{Kind: "failed", Message: Message{e.Line, e.Msg}}
	if e.Shortage != nil {
		o.Holders = e.Shortage.Holders[:min(len(e.Shortage.Holders), maxListed)]
	}
	return o
}
