package picture

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

// settlings returns the replay of each settling in a run whose ledger is always open.
func settlings(t *testing.T, src string, memSize int) (replays []*Settling, m *ptrlang.Machine) {
	t.Helper()
	var recorder *SettlingRecorder
	m = run(t, src, memSize, ptrlang.Config{}, func(m *ptrlang.Machine) {
		lend.From(m).ForceLedger()
		inspect.Machine(m).WatchLedger(func(e heapview.LedgerEvent) {
			if e.Kind == heapview.Settling {
				recorder = RecordSettling(inspect.Machine(m))
				return
			}
			replay := recorder.Add(e)
			if replay != nil {
				replays = append(replays, replay)
			}
		})
	})
	if len(replays) == 0 {
		t.Fatal("the run has no settling")
	}
	return replays, m
}

func kinds(moves []move) string {
	var all []string
	for _, m := range moves {
		all = append(all, string(m.Kind))
	}
	return strings.Join(all, " ")
}

// accountsAfter plays a settling's moves, as the page does.
func accountsAfter(s *Settling) map[int]*Account {
	accounts := make(map[int]*Account)
	for _, o := range s.Heap.Objects {
		accounts[o.ID] = o.Account
	}
	for _, m := range s.Moves {
		maps.Copy(accounts, m.Accounts)
	}
	return accounts
}

// rings makes rings of two objects. Each is dropped by the allocation that starts the next.
const rings = `one = 1
kept = alloc one one
n = 20
while n
 a = alloc one n
 b = alloc one a
 t = set a b
 b = 0
 n = sub n one`

func TestSettlingsAgreeWithTheHeap(t *testing.T) {
	replays, m := settlings(t, rings, 3)
	var story string
	for _, s := range replays {
		story += kinds(s.Moves) + "\n"
		want(t, "a collection", s.IsCollection(), false)
		want(t, "the ledger is open", s.Heap.Ledger, true)
		if s.After == nil {
			continue
		}

		// The counts that the moves lead to are the references that there are.
		refs := make(map[int]int)
		for _, root := range s.After.Roots {
			refs[root.Target]++
		}
		for _, o := range s.After.Objects {
			refs[o.Cells[0].Target]++
		}
		accounts := accountsAfter(s)
		for _, o := range s.After.Objects {
			want(t, "the count", accounts[o.ID].Refs, refs[o.ID])
			want(t, "the account afterwards", *o.Account, *accounts[o.ID])
		}
		want(t, "the dead", fmt.Sprint(s.Dead), fmt.Sprint(inGraph(s.Heap, false)))
		want(t, "objects left", len(s.After.Objects), len(s.Heap.Objects)-len(s.Dead))
	}
	const search = "searchBegun subtracted subtracted deadInCycle deadInCycle writtenOff absorbed"
	want(t, "a ring is found by a search", strings.Contains(story, search), true)

	h := HeapOf(inspect.Machine(m))
	want(t, "the heap has accounts", h.Ledger && slices.ContainsFunc(h.Objects, func(o Object) bool {
		return o.Account != nil
	}), true)
}

func TestSettlingThatFails(t *testing.T) {
	replays, _ := settlings(t, list(4, 0), 6)
	last := replays[len(replays)-1]
	want(t, "the last move", last.Moves[len(last.Moves)-1].Kind, heapview.SettlingFails)
	want(t, "there is no heap after", last.After, nil)
	want(t, "cause", last.Cause, Cause{5, "list = alloc two list", "list", "list", true})
	want(t, "the filling is a root", last.Heap.Live, Amount{Objects: 3, Size: 6})
}

func TestLongSettlingIsCut(t *testing.T) {
	replays, _ := settlings(t, list(300, 0)+"list = 0\nlast = alloc two two", 600)
	last := replays[len(replays)-1]
	if len(last.Moves) != maxMoves+2 {
		t.Fatalf("got the moves %s", kinds(last.Moves))
	}
	want(t, "the end", kinds(last.Moves[maxMoves:]), "writtenOff absorbed")
	want(t, "written off", last.Moves[maxMoves].N, 600)
	want(t, "moves are skipped", last.Skipped >= 300-maxMoves, true)
	want(t, "all that is shown is dead", len(last.Dead), len(last.Heap.Objects))
	want(t, "accounts are of what is shown", len(accountsAfter(last)), len(last.Heap.Objects))
	want(t, "what is left", last.After.Live.Size+last.After.Garbage.Size, 0)
}

func TestOnlyMovesThatCanBeSeenAreKept(t *testing.T) {
	const src = "one = 1\nobject = alloc one one\nagain = alloc one one" // stops at the last line
	m := inspect.Machine(run(t, src, 1, ptrlang.Config{}, func(*ptrlang.Machine) {}))
	object, _ := m.Get("object")
	const bigNumber = 99

	r := RecordSettling(m)
	for _, e := range []heapview.LedgerEvent{
		{Kind: heapview.CountedRoot, ID: object.ID(), N: object.ID()},
		{Kind: heapview.CountedRoot, N: bigNumber},
		{Kind: heapview.CountedRoot, ID: bigNumber, N: object.ID()},
		{Kind: heapview.Unreferenced, ID: bigNumber},
	} {
		r.Add(e)
	}
	s := r.Add(heapview.LedgerEvent{Kind: heapview.SettlingFails})
	want(t, "moves", fmt.Sprint(s.Moves), "[{countedRoot 0 1 map[]} {settlingFails 0 0 map[]}]")
}
