//go:build linux && amd64 && !purego

package ptrlang_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"runtime"
	"runtime/pprof"
	"runtime/trace"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native"
)

const endless = "one = 1\nwhile one\n p = alloc one n\n n = add n one"

// awaitNoCode runs Go's collector until it has freed the code of every dropped machine.
func awaitNoCode(t *testing.T) {
	t.Helper()
	for range 10_000 {
		if count, bytes := native.Mapped(); count == 0 && bytes == 0 {
			return
		}
		runtime.GC()
	}
	t.Fatal("the code of dropped machines is still mapped")
}

func TestOnlyHotLoopsAreCompiled(t *testing.T) {
	awaitNoCode(t)
	m := newMachine(t, "one = 1\nn = 1000000\nwhile n\n n = sub n one", 0, ptrlang.Config{})
	for _, c := range []struct{ steps, mappings int64 }{{50_000, 0}, {50_000, 1}, {math.MaxInt64, 0}} {
		_ = m.RunSteps(t.Context(), c.steps)
		if n, _ := native.Mapped(); n != c.mappings {
			t.Errorf("%d mappings after %d steps, want %d", n, m.Steps(), c.mappings)
		}
	}
	if s := m.Stats(); s.NativeSteps < s.Steps*9/10 {
		t.Errorf("got %+v, want nearly every step native", s)
	}
}

func TestCodeThatDoesNotPayGetsARest(t *testing.T) {
	m := newMachine(t, "one = 1\nx = 4611686018427387903\nwhile one\n n = add n one\n y = add x x", 0, ptrlang.Config{})
	wantErr(t, m.RunSteps(t.Context(), 1e6), ptrlang.ErrStepLimit)
	if n := m.Stats().NativeSteps; n == 0 || n > 1000 {
		t.Errorf("%d native steps, want a few", n)
	}
}

// The outer loop is too long to compile, so each inner one has code of its own.
func TestCodeIsRenewedInEachLoopOfALongBody(t *testing.T) {
	const inner = " i = 20000\n while i\n  i = sub i one\n"
	src := "one = 1\nk = 12\nwhile one\n round = add round one\n late = gt round k\n" +
		inner + strings.Repeat(" a = add a one\n", native.MaxInstrs) + inner + "  if late\n   s = mul i i"
	m := newMachine(t, src, 0, ptrlang.Config{})
	wantErr(t, m.RunSteps(t.Context(), 1e7), ptrlang.ErrStepLimit)
	if s := m.Stats(); s.NativeSteps < s.Steps*8/10 {
		t.Errorf("got %+v, want most steps native", s)
	}
}

// Each round puts an integer over the one handle to an old object.
func TestNativeStoresKeepTheLedgerRight(t *testing.T) {
	const src = "one = 1\nn = 1000\ntable = alloc n zero\nwhile one\n i = mod k n\n p = add table i\n q = set p zero\n q = alloc one k\n q = set p q\n k = add k one"
	m := newMachine(t, src, 2000, ptrlang.Config{})
	lend.From(m).ForceNative(1)
	wantErr(t, m.RunSteps(t.Context(), 100_000), ptrlang.ErrStepLimit)
	if s := m.Stats(); s.Collections > 10 || s.NativeSteps < 10_000 {
		t.Errorf("got %+v, want at most 10 collections", s)
	}
}

func TestManyMachinesStayUnderTheCaps(t *testing.T) {
	awaitNoCode(t)
	machines, interpreted := make([]*ptrlang.Machine, 10_000), 0
	for i := range machines {
		m := newMachine(t, endless, 10, ptrlang.Config{})
		lend.From(m).ForceNative(1)
		wantErr(t, m.RunSteps(t.Context(), 62), ptrlang.ErrStepLimit)
		if wantVar(t, m, "n", ptrlang.Int(20)); m.Stats().NativeSteps == 0 {
			interpreted++
		}
		machines[i] = m
	}
	if count, bytes := native.Mapped(); count != 4096 || bytes > 64<<20 || interpreted != len(machines)-4096 {
		t.Errorf("%d mappings of %d bytes, and %d machines without", count, bytes, interpreted)
	}
	if maps := readFile(t, "/proc/self/maps"); strings.Contains(maps, " rwx") {
		t.Errorf("memory is both writable and executable:\n%s", maps)
	}
	clear(machines)
	awaitNoCode(t)
}

func TestNativeCodeUnderProfilerTracerAndCollector(t *testing.T) {
	if pprof.StartCPUProfile(io.Discard) == nil {
		defer pprof.StopCPUProfile()
	}
	if trace.Start(io.Discard) == nil {
		defer trace.Stop()
	}
	ctx, cancel := context.WithCancel(t.Context())
	var wg sync.WaitGroup
	for range 4 {
		m := newMachine(t, endless, 1<<20, ptrlang.Config{})
		wantErr(t, m.RunSteps(ctx, 1e6), ptrlang.ErrStepLimit)
		wg.Go(func() {
			err := m.Run(ctx)
			if n, _ := m.Get("n"); !errors.Is(err, context.Canceled) || n != ptrlang.Int((m.Steps()-1)/3) || m.Stats().NativeSteps == 0 {
				t.Errorf("got %v, n = %v and %+v", err, n, m.Stats())
			}
		})
	}
	for range 10 {
		runtime.GC() // which would never end if the loops could not be stopped
	}
	cancel()
	wg.Wait()
}

// TestRefusedMemory runs itself in a process that may not make memory executable.
func TestRefusedMemory(t *testing.T) {
	const setMDWE, refuseExecGain = 65, 1
	if os.Getenv("REFUSE_EXEC") == "" {
		cmd := exec.Command(os.Args[0], "-test.run=^TestRefusedMemory$", "-test.v")
		cmd.Env = append(os.Environ(), "REFUSE_EXEC=1")
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		} else if bytes.Contains(out, []byte("SKIP")) {
			t.Skipf("%s", out)
		}
		return
	}
	if _, _, errno := syscall.Syscall6(syscall.SYS_PRCTL, setMDWE, refuseExecGain, 0, 0, 0, 0); errno != 0 {
		t.Skip("this kernel cannot refuse: ", errno)
	}
	m := newMachine(t, endless, 1000, ptrlang.Config{})
	wantErr(t, m.RunSteps(t.Context(), 3_000_002), ptrlang.ErrStepLimit)
	wantVar(t, m, "n", ptrlang.Int(1_000_000))
	if n, _ := native.Mapped(); m.Stats().NativeSteps != 0 || n != 0 || native.Available() {
		t.Errorf("got %+v, with %d mappings", m.Stats(), n)
	}
}

// When the inner loop is entered, a spare register still has the address that c held
// before the comparison. That must not pass for c.
func TestComparisonReplacesAnAddress(t *testing.T) {
	const src = `one = 1
		two = 2
		p = alloc two p
		n = 50000
		while two
		 c = add p zero
		 c = lt zero one
		 while c
		  if go
		   v = %s c zero
		  go = 1
		  c = add p zero
		  n = sub n one
		  done = eq n zero
		  if done
		   c = 0
		 c = add p zero
		 n = 1
		 two = sub two one`
	for _, op := range []string{"get", "set"} {
		m := newMachine(t, fmt.Sprintf(strings.ReplaceAll(src, "\t", ""), op), 100, ptrlang.Config{})
		e := failure(t, m.Run(t.Context()), ptrlang.ErrType)
		if e.Line != 10 || m.Stats().NativeSteps == 0 {
			t.Errorf("%s: got %v and %+v, want line 10 after native steps", op, e, m.Stats())
		}
	}
}
