package gen

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// Heap generates programs that build a few data structures, change them over
// many rounds amid garbage, and fold what they read back into a checksum.
//
// They finish without error in a few thousand steps, given a memory of
// [HeapCells], and nothing they do depends on the base of an object. Nearly all
// allocate several times their peak.
func Heap() *rapid.Generator[string] {
	return generator(func(p *program) {
		h := &heap{program: p, rounds: p.between(8, 24)}
		var parts []structure
		cells := 0
		for range p.between(1, 4) {
			s := pick(p, structures...)(h).renamed(p.fresh("_"))
			parts = append(parts, s)
			cells += s.cells
			p.emit(s.build)
		}
		p.emit("go = 1")
		p.under("while go", func() {
			h.payload()
			for _, s := range parts {
				h.round(s, 1+cells*3/(h.rounds*len(parts)))
			}
			p.emitf("i = add i 1\ngo = lt i %d", h.rounds)
		})
		for _, s := range parts {
			p.emit(s.read)
		}
	})
}

// HeapCells is a memory size that is enough for any [Heap] program.
const HeapCells = 2000

type heap struct {
	*program
	rounds int
}

// A structure is the code for one data structure. Its own variables end in @.
// It may read the round i, the payload v and the checksum sum, all numbers,
// and may use the number t as it likes. Its code nests two deep at most.
type structure struct {
	build  string // makes it anew, and drops the one before
	change string
	read   string // folds its contents into sum
	cells  int    // about how large it gets
}

// renamed returns s with suffix in place of each @.
func (s structure) renamed(suffix string) structure {
	r := strings.NewReplacer("@", suffix)
	return structure{r.Replace(s.build), r.Replace(s.change), r.Replace(s.read), s.cells}
}

// payload sets v for this round: always small, always big, or either by turns.
func (h *heap) payload() {
	h.emit(pick(h.program,
		"v = add sum i",
		"v = mod i 3\nv = mul v 4611686018427387903\nv = sub i v",
		"v = add i 1\nv = mul v 1180591620717411303425",
	))
}

// round emits one round's work on s, and garbage of at least the given size.
func (h *heap) round(s structure, garbage int) {
	h.emit(s.change)
	h.garbage(garbage)
	if h.oneIn(2) {
		h.every(h.between(h.rounds/3, h.rounds-1), s.read)
	}
	if h.oneIn(4) {
		h.every(h.between(h.rounds/2, h.rounds-1), s.read+"\n"+s.build)
	}
}

// every emits code that runs in the last of every n rounds.
func (h *heap) every(n int, code string) {
	h.under(fmt.Sprintf("t = mod i %d\nt = eq t %d\nif t", n, n-1), func() { h.emit(code) })
}

// garbage allocates at least the given number of cells, which soon die.
func (h *heap) garbage(cells int) {
	switch h.between(0, 3) {
	case 0:
		h.emitf("junk = alloc %d v", cells)
	case 1:
		// A ring of two, which is held while more is made, and so may be old when it dies.
		h.emitf(`
			knot = alloc %[1]d i
			junk = alloc %[1]d knot
			knot = set knot junk
			knot = alloc %[1]d i
			knot = alloc %[1]d i
			junk = 0`, 1+cells/4)
	case 2:
		h.emitf("junk = alloc %d i\njunk = set junk junk\njunk = 0", cells)
	default:
		n := h.between(2, 3)
		h.emitf(`
			t = %d
			while t
			 junk = alloc %d t
			 t = sub t 1`, n, 1+cells/n)
	}
}
