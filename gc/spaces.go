package gc

// spaces are the two semispaces. Objects fill active[:top], and the idle space is
// where a collection copies them to.
type spaces struct {
	active []Value
	top    int
	idle   []Value // made only when needed
}

// resize gives the active space n cells.
func (s *spaces) resize(n int) {
	switch grows := n > len(s.active); {
	case grows && n <= cap(s.active):
		s.active = s.active[:n]
	case grows && n <= cap(s.idle):
		s.active, s.idle = append(s.idle[:0], s.active[:s.top]...)[:n], s.active
	default:
		s.idle = nil // first, so that there are never three spaces
		s.active = moved(s.active[:s.top], n)[:n]
	}
}

// toSpace returns the idle space, with room for all the cells from base up. If
// that is all of them it is as long as the active one, which it may replace.
func (s *spaces) toSpace(base int) []Value {
	need := s.top - base
	if base == 0 {
		need = len(s.active)
	}
	if s.idle = s.idle[:cap(s.idle)]; len(s.idle) < need {
		s.idle = nil // as in resize
		s.idle = make([]Value, min(2*need, len(s.active)))
	}
	return s.idle
}

// adopt replaces the cells from base up with the first n of to-space. If nearly all
// the heap has survived, the spaces swap roles. Otherwise the survivors are moved
// back, so that the rest of the idle space is never touched and takes no memory.
func (s *spaces) adopt(base, n int) {
	if base == 0 && n > s.top-s.top/8 {
		s.active, s.idle = s.idle[:len(s.active)], s.active
	} else {
		copy(s.active[base:], s.idle[:n])
	}
	s.top = base + n
}

// poison is a handle that is stale in every heap.
var poison = Address(0, 1)

// abandon moves the cells to a new space, and poisons both the old ones, so that a
// view of either shows only stale handles.
func (s *spaces) abandon() {
	active, idle := s.active, s.idle
	s.resize(len(active))
	fill(active, poison)
	fill(idle, poison)
}

// maxLoopFill is the most cells that a loop fills as quickly as a call.
const maxLoopFill = 16

func fill(cells []Value, v Value) {
	if len(cells) > maxLoopFill && v.bits == 0 {
		clear(cells)
		return
	}
	for i := range cells {
		cells[i] = v
	}
}
