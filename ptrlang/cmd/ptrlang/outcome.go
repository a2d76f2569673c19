package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// statuses are the words with which -outcome says why a run did not end.
var statuses = []struct {
	err  error
	word string
}{
	{ptrlang.ErrSyntax, "syntax"},
	{ptrlang.ErrDivideByZero, "divide-by-zero"},
	{ptrlang.ErrType, "type"},
	{ptrlang.ErrBounds, "bounds"},
	{ptrlang.ErrNegativeSize, "negative-size"},
	{ptrlang.ErrOutOfMemory, "out-of-memory"},
	{ptrlang.ErrLimit, "limit"},
	{ptrlang.ErrStepLimit, "step-limit"},
	{ptrlang.ErrOutOfFuel, "out-of-fuel"},
	{context.DeadlineExceeded, "timeout"},
	{context.Canceled, "interrupted"},
}

func (o *outcome) status() string {
	if o.err == nil {
		return "ok"
	}
	for _, s := range statuses {
		if errors.Is(o.err, s.err) {
			return s.word
		}
	}
	return "error"
}

// outcomeStats are the statistics of -stats, less the pauses, which differ from run to run.
type outcomeStats struct {
	Steps           int64 `json:"steps"`
	CellsAllocated  int64 `json:"cells_allocated"`
	LiveCells       int   `json:"live_cells"`
	Collections     int64 `json:"collections"`
	FullCollections int64 `json:"full_collections"`
	CellsCopied     int64 `json:"cells_copied"`
	WrittenOff      int64 `json:"written_off"`
	CollectorWork   int64 `json:"collector_work"`
}

// printOutcome prints the object that -outcome asks for.
func (o *outcome) printOutcome(p *printer) {
	line, message := 0, ""
	if o.err != nil {
		line, message = o.err.Line, o.err.Msg
	}
	var s ptrlang.Stats
	if o.machine != nil {
		s = o.machine.Stats()
	}
	quoted, _ := json.Marshal(message) // neither can fail
	stats, _ := json.Marshal(outcomeStats{
		Steps: s.Steps, CellsAllocated: s.CellsAllocated, LiveCells: s.LiveCells,
		Collections: s.Collections, FullCollections: s.FullCollections, CellsCopied: s.CellsCopied,
		WrittenOff: s.CellsWrittenOff, CollectorWork: s.Work,
	})

	p.print(fmt.Sprintf(`{"status":%q,"line":%d,"message":%s,"vars":`, o.status(), line, quoted))
	printVarsJSON(p, o.vars())
	if o.flags.heap {
		p.print(`,"heap":[`)
		printHeap(p, o.machine, jsonHeap)
		p.print("]")
	}
	p.print(`,"stats":`, string(stats), "}\n")
}
