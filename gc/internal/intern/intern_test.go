package intern

import (
	"maps"
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"pgregory.net/rapid"
)

// The hashes are few, and lie at both ends of the table, so that runs of slots wrap around.
func TestTableAgainstAMap(t *testing.T) {
	hashes := []uint32{1 << 31, 1<<31 + 1, 1<<31 + 2, 1<<31 + minSlots, 1<<32 - 2, 1<<32 - 1}
	rapid.Check(t, func(t *rapid.T) {
		var table Table
		table.Hash(nil, 0) // which makes the slots
		want := map[uint32]uint32{}
		for _, id := range rapid.SliceOfN(rapid.Uint32Range(1, 30), 50, 200).Draw(t, "ids") {
			if want[id] == 0 {
				want[id] = rapid.SampledFrom(hashes).Draw(t, "hash")
				table.Add(id, want[id])
			} else {
				table.Forget([]uint32{id, id, 99})
				delete(want, id)
			}

			got := map[uint32]uint32{}
			for _, hash := range hashes {
				for id := range table.Candidates(hash) {
					got[id] += hash // so that one that comes twice is wrong
				}
			}
			if !maps.Equal(got, want) || len(slices.Collect(table.IDs())) != len(want) {
				t.Fatalf("got %x, want %x", got, want)
			}
		}
	})
}

func TestHashDependsOnTheTagAndTheTable(t *testing.T) {
	var table, other Table
	seen, same := map[uint32]bool{0: true}, 0
	for tag := range 256 {
		hash := table.Hash([]byte("apple"), uint8(tag))
		if seen[hash] || hash != table.Hash([]byte("apple"), uint8(tag)) {
			t.Fatalf("the tag %d gives %#x, which is 0, another's, or not repeated", tag, hash)
		}
		seen[hash] = true
		if table.Hash([]byte{byte(tag)}, 0) == other.Hash([]byte{byte(tag)}, 0) {
			same++
		}
	}
	if same > 2 {
		t.Errorf("two tables agree on %d hashes of 256, so a script could learn them", same)
	}
}

func TestTrimKeepsWhatIsLeft(t *testing.T) {
	const keptSlots = 4 * arrays.Slack
	var table Table
	var ids []uint32
	for id := uint32(1); id <= 2*keptSlots; id++ {
		table.Add(id, table.Hash([]byte{byte(id), byte(id >> 8), byte(id >> 16)}, 0))
		ids = append(ids, id)
	}
	table.Forget(ids[1:])
	table.Trim(2, arrays.Slack)
	found := slices.Collect(table.Candidates(table.Hash([]byte{1, 0, 0}, 0)))
	if !slices.Equal(found, ids[:1]) || table.Footprint() > keptSlots+pageIDs {
		t.Errorf("got %v, with room for %d", found, table.Footprint())
	}
}
