package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestMisbehavingCallbacksLeaveTheHeapWhole(t *testing.T) {
	for _, site := range []string{"Roots", "Record", "OnCollect", "release"} {
		t.Run(site, func(t *testing.T) {
			var f *fixture
			armed := false
			misbehave := func(at string) {
				if !armed || at != site {
					return
				}
				armed = false
				_, err := f.Alloc(0, gc.Int(0))
				f.wantErr(err, gc.ErrBusy)
				f.wantErr(f.Collect(), gc.ErrBusy)
				panic(site)
			}
			f = newFixture(t, 6, gc.Config{
				Roots:     func(visit func([]gc.Value)) { visit(f.roots[:1]); misbehave("Roots"); visit(f.roots[1:]) },
				Record:    func(gc.Collection) bool { misbehave("Record"); return true },
				OnCollect: func(gc.Collection) { misbehave("OnCollect") },
			})
			released := 0
			for range 3 {
				f.must(f.AllocHost(nil, 0, func() { released++; misbehave("release") }))
			}
			f.roots[0] = f.must(f.Alloc(3, gc.Int(1)))
			f.roots[1] = f.must(f.Alloc(3, gc.Int(2)))

			armed = true
			func() {
				defer func() {
					if got := recover(); got != site {
						t.Errorf("recovered %v, want the callback's panic", got)
					}
				}()
				f.ok(f.AllocInto(&f.roots[0], 3, gc.Int(1)))
			}()

			f.ok(f.Verify())
			f.ok(f.Collect())
			f.wantCell(f.roots[0], 2, gc.Int(1))
			f.wantCell(f.roots[1], 2, gc.Int(2))
			if released != 3 {
				t.Errorf("%d releases, want 3", released)
			}
		})
	}
}

// The refusal collects twice, and the ledger is opened between the two collections.
func TestPanicBeforeTheSecondCollectionOfARefusalLosesNothing(t *testing.T) {
	var callsToLive int
	config := gc.Config{Record: func(gc.Collection) bool {
		callsToLive--
		if callsToLive == 0 {
			panic("Record")
		}
		return false
	}}
	f := mode{Config: config, forcesLedger: true}.newFixture(t, 4)
	f.roots[0] = f.must(f.AllocOf(gc.Int(42)))
	f.roots[1] = f.must(f.Alloc(1, gc.Nil()))
	f.ok(f.Finalize(f.roots[0]))
	f.roots[0] = f.must(f.AllocOf(f.roots[0]))

	callsToLive = 2
	func() {
		defer func() { _ = recover() }()
		t.Errorf("got error %v, want a panic", f.AllocInto(&f.roots[0], 4, gc.Nil()))
	}()
	f.ok(f.Verify())
	for range 10 {
		f.must(f.Alloc(1, gc.Nil()))
	}
	f.wantCell(f.must(f.Load(f.roots[0], 0)), 0, gc.Int(42))
}
