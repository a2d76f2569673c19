package allocs

import "testing"

var sink *[10]int

func three() {
	for range 3 {
		sink = new([10]int)
	}
}

func TestCountsOnlyTheNamedFunctions(t *testing.T) {
	if n := By("allocs.three", func() { sink = new([10]int); three() }); n != 3 {
		t.Errorf("got %d allocations, want 3", n)
	}
}
