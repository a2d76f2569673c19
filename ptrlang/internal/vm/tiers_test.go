package vm

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native"
)

// Other tests rely on CheckBeliefs, and would pass as well if it did nothing.
func TestCheckBeliefsReachesTheCodeOfEveryLoop(t *testing.T) {
	if !native.Available() {
		t.Skip("this build has no native code")
	}
	m := run(t, "by = 2\nn = 20\nwhile n\n n = sub n by\nwhile by\n n = add n by", 0)
	m.Internals().ForceNative(1)
	m.Internals().CheckBeliefs()
	m.Run(t.Context(), Budget{100, NoFuelLimit})

	defer func() {
		const want = "native: wrong belief before line 6: by is 3, not the constant 2"
		if got := recover(); got != want {
			t.Errorf("got the panic %v, want %s", got, want)
		}
	}()
	m.regs[0] = gc.Int(3) // unlike Set, this does not discard the code
	m.Run(t.Context(), Budget{100, NoFuelLimit})
}
