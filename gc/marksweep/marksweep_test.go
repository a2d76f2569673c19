package marksweep

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestHeaders(t *testing.T) {
	if h := NewHeader(0xab, 1<<54-1, Grey); h != 0xabff_ffff_ffff_fffd || h.Tag() != 0xab || h.Length() != 1<<54-1 ||
		h.Color() != Grey || h.Paint(Black) != 0xabff_ffff_ffff_fffe || NewHeader(0, 1<<54+2, Blue) != 0b1011 {
		t.Errorf("64-bit header %#x", uint64(h))
	}
	if h := NewHeader32(0xab, 1<<22-1, Grey); h != 0xabff_fffd || h.Tag() != 0xab || h.Length() != 1<<22-1 ||
		h.Color() != Grey || h.Paint(Black) != 0xabff_fffe || NewHeader32(0, 1<<22+2, Blue) != 0b1011 {
		t.Errorf("32-bit header %#x", uint32(h))
	}
}

// filled returns a heap with a rooted object of each given length.
func filled(t *testing.T, words int, lengths ...int) (*Heap, []gc.Value) {
	roots := make([]gc.Value, len(lengths))
	h, err := New(words, Config{Roots: func(visit func([]gc.Value)) { visit(roots) }})
	wantErr(t, err, nil)
	for i, n := range lengths {
		wantErr(t, h.AllocInto(&roots[i], n, gc.Int(i)), nil)
	}
	return h, roots
}

func wantErr(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got error %v, want %v", err, want)
	}
}

func wantLayout(t *testing.T, h *Heap, want string) {
	t.Helper()
	wantErr(t, h.Verify(), nil)
	var blocks []string
	for _, header := range h.Blocks() {
		blocks = append(blocks, fmt.Sprint(header.Color(), header.Length()))
	}
	if got := strings.Join(blocks, ", "); got != want {
		t.Fatalf("got blocks %s, want %s", got, want)
	}
}

func TestFirstFitSplittingAndMerging(t *testing.T) {
	h, roots := filled(t, 20, 1, 1, 4, 1, 3, 1)
	roots[0], roots[2], roots[4] = gc.Nil(), gc.Nil(), gc.Nil()
	wantErr(t, h.Collect(), nil)
	wantLayout(t, h, "blue 1, white 1, blue 4, white 1, blue 3, white 1, blue 2")

	// The first that fits, not the best, and the spare word is orphaned.
	wantErr(t, h.AllocInto(&roots[2], 3, gc.Nil()), nil)
	wantLayout(t, h, "blue 1, white 1, white 3, blue 0, white 1, blue 3, white 1, blue 2")
	s := h.Stats()
	if s.Blocks != 8 || s.FreeBlocks != 3 || s.Orphans != 1 || s.FreeWords != 10 || s.LargestFreeBlock != 4 ||
		s.Collections != 1 || s.CellsMarked != 3 || s.BlocksSwept != 7 || s.UsedCells != 6 {
		t.Errorf("got %+v", s)
	}

	// Ten words are free, but not five in a row.
	_, err := h.Alloc(4, gc.Nil())
	wantErr(t, err, gc.ErrOutOfMemory)

	roots[3] = gc.Nil()
	wantErr(t, h.Collect(), nil)
	wantLayout(t, h, "blue 1, white 1, white 3, blue 6, white 1, blue 2")
}

func TestSmallestHeaps(t *testing.T) {
	for words, want := range []error{gc.ErrTooLarge, gc.ErrTooLarge, gc.ErrTooLarge, nil} {
		h, _ := filled(t, words)
		_, err := h.AllocOf(gc.Nil(), gc.Nil())
		wantErr(t, err, want)
		wantErr(t, h.Verify(), nil)
	}
	_, err := New(-1, Config{})
	wantErr(t, err, gc.ErrNegativeSize)
	_, err = New(MaxWords+1, Config{})
	wantErr(t, err, gc.ErrOutOfMemory)
}

func TestTagSurvivesCollection(t *testing.T) {
	h, roots := filled(t, 10, 2)
	wantErr(t, errors.Join(h.SetTag(roots[0], 7), h.Collect()), nil)
	if header, err := h.Header(roots[0]); header != NewHeader(7, 2, White) {
		t.Errorf("got header %#x, %v", uint64(header), err)
	}
	for o := range h.Objects() {
		if o.Tag != 7 {
			t.Errorf("Objects gives the tag %d", o.Tag)
		}
	}
}

func TestWorkCountsRootsCellsAndBlocks(t *testing.T) {
	h, roots := filled(t, 10, 2)
	wantErr(t, errors.Join(h.Collect(), h.Collect()), nil)
	const cells, blocks = 2, 2
	if got, want := h.Stats().Work, int64(2*(len(roots)+cells+blocks)); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestStaleHandleCannotTakeAFieldForAHeader(t *testing.T) {
	h, roots := filled(t, 10, 1, 1)
	stale := roots[1]
	roots[1] = gc.Nil()
	wantErr(t, h.AllocInto(&roots[0], 9, gc.Int(1000)), nil)
	wantErr(t, h.Store(stale, 0, gc.Nil()), gc.ErrStale)
	roots[1] = stale
	wantErr(t, h.Collect(), nil)
	wantErr(t, h.Verify(), gc.ErrStale)
	roots[1] = gc.Nil()
	wantLayout(t, h, "white 9")
}

func TestCallbacksMayNotAllocate(t *testing.T) {
	var h *Heap
	var errs []error
	try := func() { _, err := h.Alloc(0, gc.Nil()); errs = append(errs, err) }
	h, err := New(10, Config{Roots: func(func([]gc.Value)) { try() }, OnCollect: func(gc.Collection) { try() }})
	wantErr(t, err, nil)
	wantErr(t, h.Collect(), nil)
	wantErr(t, errs[0], gc.ErrBusy)
	wantErr(t, errs[1], gc.ErrBusy)
}

func TestVerifyFindsDamage(t *testing.T) {
	for name, damage := range map[string]func(h *Heap){
		"a block left black": func(h *Heap) { h.paint(1, Black) },
		"an overlong block":  func(h *Heap) { h.setHeader(1, NewHeader(0, 99, White)) },
		"a lost free block":  func(h *Heap) { h.free = noBlock },
		"a looping list":     func(h *Heap) { h.link(h.free, h.free) },
		"unmerged blocks":    func(h *Heap) { h.release(6, 4, h.release(4, 1, noBlock)) },
		"a stray bit":        func(h *Heap) { h.toggleObject(2) },
	} {
		h, _ := filled(t, 10, 2)
		damage(h)
		if err := h.Verify(); !errors.Is(err, gc.ErrCorrupt) {
			t.Errorf("%s: got error %v, want ErrCorrupt", name, err)
		}
	}
}

func TestStressFindsAMissingRoot(t *testing.T) {
	for _, words := range []int{5, 100} {
		h, err := New(words, Config{Stress: true})
		wantErr(t, err, nil)
		a, errA := h.AllocOf(gc.Int(1))
		b, errB := h.AllocOf(gc.Int(2))
		wantErr(t, errors.Join(errA, errB), nil)
		_, err = h.AllocOf(a, b)
		wantErr(t, err, gc.ErrStale)
	}
}

func TestEmptyObjectFitsInAnOrphan(t *testing.T) {
	h, roots := filled(t, 3, 1, 0)
	wantLayout(t, h, "white 1, white 0")
	wantErr(t, h.AllocInto(&roots[1], 0, gc.Nil()), nil)
	_, err := h.Alloc(0, gc.Nil())
	wantErr(t, err, gc.ErrOutOfMemory)
}
