package picture

import (
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

// A Settling is the ledger making room without a collection, or failing to.
type Settling struct {
	Kind  string `json:"kind"` // "settling"
	Cause Cause  `json:"cause"`

	Heap  *Heap `json:"heap"`  // as the settling found it
	After *Heap `json:"after"` // as it left it; nil if it failed

	// Moves are the first few, and then those that end it. Skipped came in between.
	Moves   []move `json:"moves"`
	Skipped int    `json:"skipped"`

	Dead []int `json:"dead"` // the ids in Heap that were proved dead
}

// IsCollection returns false.
func (*Settling) IsCollection() bool { return false }

// An Account is what the ledger knows of an object.
type Account = heapview.Account

// accountIn returns nil for an object that the ledger does not count.
func accountIn(h inspect.Inspector, id int) *Account {
	a, ok := h.Account(id)
	if !ok {
		return nil
	}
	return &a
}

// A move is a heapview.LedgerEvent, with its effect.
type move struct {
	Kind     heapview.LedgerEventKind `json:"kind"`
	ID       int                      `json:"id"`
	N        int                      `json:"n"`
	Accounts map[int]*Account         `json:"accounts"` // by id: those that it changed
}

// A SettlingRecorder makes the replay of one settling. Each move that it keeps takes time
// in proportion to the heap.
type SettlingRecorder struct {
	replay Settling
	heap   inspect.Inspector
	before Source

	accounts map[int]*Account // by id, as the latest move that was kept left them
	dead     map[int]bool
	touched  touched
}

// RecordSettling starts on a settling that has yet to do anything.
func RecordSettling(h inspect.Inspector) *SettlingRecorder {
	scene := SceneOf(h, CauseIn(h, h.UsedCells()))
	objects := slices.Collect(h.Objects())
	space := make([]gc.Value, h.Top())
	accounts := make(map[int]*Account)
	for _, o := range objects {
		copy(space[o.Pos:], h.View(o.Addr))
		accounts[o.Addr.ID()] = accountIn(h, o.Addr.ID())
	}

	before, _ := scene.frozen(space, objects, h.Running().Roots)
	before.Account = func(id int) *Account { return accounts[id] }
	return &SettlingRecorder{
		replay:   Settling{Kind: "settling", Cause: scene.Cause, Dead: []int{}},
		heap:     h,
		before:   before,
		accounts: maps.Clone(accounts),
		dead:     make(map[int]bool),
		touched:  touched{},
	}
}

// Add takes the settling's next event. If that is its last, it returns the replay.
func (r *SettlingRecorder) Add(e heapview.LedgerEvent) *Settling {
	switch e.Kind {
	case heapview.WrittenOff:
		r.keep(e)
	case heapview.Absorbed, heapview.SettlingFails:
		r.keep(e)
		return r.finish(e.Kind == heapview.Absorbed)
	case heapview.CountedRoot:
		e.ID, e.N = r.objectOrZero(e.ID), r.objectOrZero(e.N)
		if e.ID != e.N { // or else the root has only moved within its object
			r.offer(e, e.ID, e.N)
		}
	default:
		if r.objectOrZero(e.ID) != 0 {
			r.offer(e, e.ID)
		}
	}
	return nil
}

// objectOrZero returns 0 for the id of a big number, of which there is nothing to see.
func (r *SettlingRecorder) objectOrZero(id int) int {
	if _, ok := r.accounts[id]; !ok {
		return 0
	}
	return id
}

// offer keeps a move about some objects, unless the replay is long enough.
func (r *SettlingRecorder) offer(e heapview.LedgerEvent, ids ...int) {
	switch e.Kind {
	case heapview.DiedYoung, heapview.Unreferenced, heapview.DeadInCycle:
		r.dead[e.ID] = true
	}
	if len(r.replay.Moves) == maxMoves {
		r.replay.Skipped++
		return
	}
	r.keep(e)
	for _, id := range ids {
		r.touched.add(id, 0)
	}
}

func (r *SettlingRecorder) keep(e heapview.LedgerEvent) {
	m := move{e.Kind, e.ID, e.N, make(map[int]*Account)}
	for id, was := range r.accounts {
		now := accountIn(r.heap, id)
		if (was == nil) != (now == nil) || was != nil && *was != *now {
			m.Accounts[id] = now
			r.accounts[id] = now
		}
	}
	r.replay.Moves = append(r.replay.Moves, m)
}

// finish takes the pictures, and drops what is said of objects that are not in them.
func (r *SettlingRecorder) finish(hasSucceeded bool) *Settling {
	p := &r.replay
	p.Heap = r.before.picture(maxReplayCells, r.touched)
	if hasSucceeded {
		after := r.before
		after.Top = r.heap.Top()
		after.Objects, after.View = r.heap.Objects(), r.heap.View
		after.Account = func(id int) *Account { return r.accounts[id] }
		p.After = after.picture(maxReplayCells, r.touched)
	}

	isShown := make(map[int]bool)
	for _, o := range p.Heap.Objects {
		isShown[o.ID] = true
		if r.dead[o.ID] {
			p.Dead = append(p.Dead, o.ID)
		}
	}
	for _, m := range p.Moves {
		maps.DeleteFunc(m.Accounts, func(id int, _ *Account) bool { return !isShown[id] })
	}
	return p
}
