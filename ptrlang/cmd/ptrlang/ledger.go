package main

import (
	"fmt"

	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

// A ledgerTrace prints what the ledger does: the part of the collector that frees objects
// in a nearly full heap by counting references. See docs/collector.md.
type ledgerTrace struct {
	*printer
	heap    inspect.Inspector
	wasOpen bool // when that was last printed

	// Of the settling under way.
	usedBefore, deadInCycles int
}

func newLedgerTrace(p *printer, heap inspect.Inspector) *ledgerTrace {
	t := &ledgerTrace{printer: p, heap: heap}
	heap.WatchLedger(t.note)
	return t
}

// note prints a line at the end of each settling.
func (t *ledgerTrace) note(e heapview.LedgerEvent) {
	switch e.Kind {
	case heapview.Settling:
		t.printState()
		t.usedBefore = t.heap.UsedCells()
		t.deadInCycles = 0
	case heapview.DeadInCycle:
		t.deadInCycles++
	case heapview.WrittenOff:
		line := fmt.Sprintf("%d -> %d cells, %d written off", t.usedBefore, t.usedBefore-e.N, e.N)
		if t.deadInCycles > 0 {
			line += fmt.Sprintf("; a search for cycles found %s dead", text.Count(t.deadInCycles, "object"))
		}
		t.printLine(line)
	case heapview.SettlingFails:
		t.printLine("found too little, so a collection follows")
	}
}

// printState says if the ledger has opened or closed. A nil ledgerTrace prints nothing.
func (t *ledgerTrace) printState() {
	if t == nil || t.heap.LedgerIsOpen() == t.wasOpen {
		return
	}
	t.wasOpen = !t.wasOpen
	if t.wasOpen {
		t.printLine("opened")
	} else {
		t.printLine("closed")
	}
}

func (t *ledgerTrace) printLine(s string) { t.print("      ledger: ", s, "\n") }
