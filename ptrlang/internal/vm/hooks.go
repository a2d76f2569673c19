package vm

import (
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// Busy is the Fault of a hook that tries to run or change its machine.
var Busy = faultf(gc.ErrBusy, syntax.Whole, "a hook may only read the machine")

// exclusively runs f with the machine marked busy, and calls the pending hooks before and after.
// If the machine is busy already, the caller is a hook or a Func, and gets Busy.
func (m *Machine) exclusively(f func() *Fault) *Fault {
	if m.busy {
		return Busy
	}
	m.busy = true
	defer func() {
		m.busy = false
		m.endCall() // a Func that panics leaves its call open
	}()
	m.callHooks()
	result := f()
	m.callHooks()
	return result
}

// pendingHooks are the calls of hooks that are yet to be made, in the order of the fields. Each is
// removed before it is made, so a panic neither repeats nor loses a call.
type pendingHooks struct {
	recordPanic any // see guardRecord
	collections []gc.Collection
	step        *compile.Instr
}

func (m *Machine) callHooks() {
	if p := m.pending.recordPanic; p != nil {
		m.pending.recordPanic = nil
		panic(p)
	}
	for p := &m.pending; len(p.collections) > 0; {
		c := p.collections[0]
		p.collections = slices.Delete(p.collections, 0, 1)
		m.config.Heap.OnCollect(c)
	}
	if in := m.pending.step; in != nil {
		m.pending.step = nil
		m.config.OnStep(in)
	}
}

// guardRecord calls Config.Heap.Record, the one hook that cannot wait for the end of a step. If
// Record panics during Machine.uninterrupted, the panic is saved for callHooks to raise.
func (m *Machine) guardRecord(c gc.Collection) bool {
	// Hide any Func that is under way from the hook. The collector has read the roots already, so
	// it is too late for the hook to add to them through KeepInCall.
	calling := m.calling
	m.calling = callState{}
	defer func() {
		m.calling = calling
		if m.mustFinish && m.pending.recordPanic == nil {
			m.pending.recordPanic = recover()
		} else if m.mustFinish {
			_ = recover() // only one panic can be passed on
		}
	}()
	return m.config.Heap.Record(c)
}
