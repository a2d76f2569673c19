package main

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
	"github.com/ptrlang/ptrgc/ptrlang/internal/walk"
)

// A heapFormat has the formats for -heap.
type heapFormat struct{ open, address, comma, close, between string }

var (
	textHeap = heapFormat{"&%d = [", "&%d+%d", ", ", "]\n", ""}
	jsonHeap = heapFormat{`{"object":%d,"cells":[`, `{"object":%d,"offset":%d}`, ",", "]}", ","}
)

// printHeap prints each reachable object, in order of id. The machine may be nil.
func printHeap(p *printer, machine *ptrlang.Machine, format heapFormat) {
	if machine == nil {
		return
	}
	m := inspect.Machine(machine)
	var ids walk.IDSet
	for addr := range m.Reachable() {
		ids.Add(addr.ID())
	}
	between, printed := "", 0
	for id := range ids.All() {
		p.print(between, fmt.Sprintf(format.open, id))
		comma := ""
		for _, v := range m.View(gc.Address(id, 0)) {
			if printed++; printed%cellsPerPoll == 0 && !p.goOn() {
				return
			}
			switch {
			case v.IsHost():
				p.print(comma, p.longText(m.Big(v)))
			case v.IsAddress():
				p.print(comma, fmt.Sprintf(format.address, v.ID(), v.Offset()))
			default:
				p.print(comma, v.String())
			}
			comma = format.comma
		}
		p.print(format.close)
		between = format.between
	}
}

const cellsPerPoll = 1 << 12
