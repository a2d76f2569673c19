package session

import (
	"errors"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

// The limits on big numbers, which keep each step short.
const (
	maxNumberBits  = 2048
	maxNumberBytes = 4 << 20
	maxShownBits   = 128
)

type ptrMachine struct {
	*ptrlang.Machine
	inspector inspect.Inspector
	watcher   *watcher

	// What is being recorded.
	cause    picture.Cause // of a collection
	settling *picture.SettlingRecorder
}

func compilePtr(s Settings) (program, *Message) {
	code, err := ptrlang.Compile(s.Source)
	if e, ok := errors.AsType[*ptrlang.Error](err); ok {
		return program{}, &Message{e.Line, e.Msg}
	}
	p := program{start: func(w *watcher) (machine, error) { return startPtr(code, s, w) }}
	for _, w := range code.Warnings() {
		p.warnings = append(p.warnings, Message{w.Line, w.Msg})
	}
	return p, nil
}

func startPtr(code *ptrlang.Program, s Settings, w *watcher) (machine, error) {
	p := &ptrMachine{watcher: w}
	var err error
	p.Machine, err = ptrlang.NewMachine(code, s.Memory, ptrlang.Config{
		NoGenerations:  s.Collector == "cheney",
		MaxNumberBits:  maxNumberBits,
		MaxNumberBytes: maxNumberBytes,
		Record:         p.beforeCollection,
		OnCollect:      p.afterCollection,
	})
	if err != nil {
		return nil, err
	}
	p.inspector = inspect.Machine(p.Machine)
	p.inspector.WatchLedger(p.ledgerMove)
	return p, nil
}

func (p *ptrMachine) ledgerMove(e heapview.LedgerEvent) {
	w := p.watcher
	if e.Kind == heapview.Settling {
		w.settlings = append(w.settlings, p.Steps())
	}
	switch {
	case !w.recording:
	case e.Kind == heapview.Settling:
		p.settling = picture.RecordSettling(p.inspector)
	default:
		replay := p.settling.Add(e)
		if replay != nil {
			w.replays = append(w.replays, replay)
		}
	}
}

func (p *ptrMachine) beforeCollection(c gc.Collection) (record bool) {
	p.watcher.collections = append(p.watcher.collections, p.Steps())
	if p.watcher.recording {
		p.cause = picture.CauseIn(p.inspector, c.Before)
	}
	return p.watcher.recording
}

func (p *ptrMachine) afterCollection(c gc.Collection) {
	if c.Recording != nil {
		scene := picture.SceneOf(p.inspector, p.cause)
		p.watcher.replays = append(p.watcher.replays, picture.NewCheney(c, scene))
	}
}

func (p *ptrMachine) work() int64 {
	s := p.inspector.Stats()
	return s.Work + s.CellsAllocated
}

// place has no pc, since each step is a whole line.
func (p *ptrMachine) place() place { return place{line: p.inspector.Line()} }

func (p *ptrMachine) describe(v *View) {
	for name, value := range p.inspector.Variables() {
		cell := picture.Ptr.Cell(name, value)
		cell.Text = picture.ValueText(p.inspector, value, maxShownBits)
		v.Values = append(v.Values, cell)
	}
	v.Heap = picture.HeapOf(p.inspector)
}

func (*ptrMachine) warnings() []Message { return nil }

func (p *ptrMachine) outcome(err error) Outcome {
	e, _ := errors.AsType[*ptrlang.Error](err)
	o := Outcome{Kind: "failed", Message: Message{e.Line, e.Msg}}
	if e.Shortage == nil {
		return o
	}
	o.Advice = "“Peak” finds how many cells are enough, if any are. " +
		"To free cells, assign 0 to every variable that leads to them."
	for _, h := range p.inspector.Holders() {
		o.Holders = append(o.Holders, Holder{text.Shorten(h.Name), h.Cells, h.Sharing()})
	}
	return o
}
