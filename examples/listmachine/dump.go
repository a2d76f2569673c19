package listmachine

import (
	"bufio"
	"fmt"
	"io"
	"iter"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/marksweep"
)

// DumpHeap writes a line for each cons cell that has not been collected. Under
// MarkSweep it writes one for every block, and then the free list.
func (m *Machine) DumpHeap(out io.Writer) error {
	w := bufio.NewWriter(out)
	fields := func(addr gc.Value) string {
		car, _ := m.heap.TryLoad(addr, 0)
		cdr, _ := m.heap.TryLoad(addr, 1)
		return fmt.Sprintf("#%d = (%s . %s)", addr.ID(), traceText(car), traceText(cdr))
	}
	switch h := m.heap.(type) {
	case *gc.Heap:
		for o := range h.Objects() {
			fmt.Fprintf(w, "%6d  %s\n", o.Pos, fields(o.Addr))
		}
	case *marksweep.Heap:
		objects, stop := iter.Pull(h.Objects())
		defer stop()
		var free []int
		for pos, header := range h.Blocks() {
			fmt.Fprintf(w, "%6d  %-5v  length %d", pos, header.Color(), header.Length())
			switch {
			case header.Color() != marksweep.Blue:
				o, _ := objects()
				fmt.Fprint(w, "  ", fields(o.Addr))
			case header.Length() == 0:
				fmt.Fprint(w, "  orphan")
			default:
				free = append(free, pos)
			}
			fmt.Fprintln(w)
		}
		fmt.Fprintln(w, "free list:", free) // which is in address order
	}
	return w.Flush()
}

func traceText(v gc.Value) string {
	if v.IsInt() {
		return v.String()
	}
	return fmt.Sprint("#", v.ID())
}
