package report

import (
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

// Only the first few settlings are recorded, and only in a heap of so many cells.
const (
	maxSettlingReplays = 4
	largestSettling    = 20_000
)

// A ledgerLog is what the ledger has done in a run.
type ledgerLog struct {
	Settlings int64
	Failures  int64 // settlings that found too little, and so led to a full collection
	Searches  int64
	Dead      deaths // the objects that were written off

	dying    deaths // in the settling under way, which may yet fail
	replays  []*picture.Settling
	recorder *picture.SettlingRecorder // or nil
}

// deaths counts objects by what proved them dead.
type deaths struct{ Young, Unreferenced, InCycles int64 }

func (r *Recorder) ledgerMove(e heapview.LedgerEvent) {
	l := &r.ledger
	if l.recorder != nil {
		replay := l.recorder.Add(e)
		if replay != nil {
			l.replays = append(l.replays, replay)
			l.recorder = nil
		}
	}
	l.count(e.Kind)

	switch e.Kind {
	case heapview.Settling:
		r.timeline.addSettling(r.machine.Steps())
		if len(l.replays) < maxSettlingReplays && r.inspector.UsedCells() <= largestSettling {
			l.recorder = picture.RecordSettling(r.inspector)
		}
	case heapview.Absorbed:
		r.timeline.add(r.machine.Steps(), r.inspector.UsedCells(), 0)
	}
}

func (l *ledgerLog) count(kind heapview.LedgerEventKind) {
	switch kind {
	case heapview.Settling:
		l.Settlings++
		l.dying = deaths{}
	case heapview.SettlingFails:
		l.Failures++
	case heapview.SearchBegun:
		l.Searches++
	case heapview.DiedYoung:
		l.dying.Young++
	case heapview.Unreferenced:
		l.dying.Unreferenced++
	case heapview.DeadInCycle:
		l.dying.InCycles++
	case heapview.WrittenOff:
		l.Dead.Young += l.dying.Young
		l.Dead.Unreferenced += l.dying.Unreferenced
		l.Dead.InCycles += l.dying.InCycles
	}
}
