package cli

import (
	"cmp"
	"context"
	"math"
	"os"
	"os/signal"
	"runtime/debug"
	"time"
)

// Budget returns the number of steps that a run may take.
func (l Limits) Budget() int64 { return cmp.Or(int64(l.Steps), math.MaxInt64) }

// Context returns a context that ends at the timeout, or at Ctrl-C. A second
// Ctrl-C kills the process.
func (l Limits) Context() (context.Context, context.CancelFunc) {
	interrupt, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	// The timeout command sends its one signal twice.
	context.AfterFunc(interrupt, func() { time.AfterFunc(100*time.Millisecond, stop) })
	if l.Timeout == 0 {
		return interrupt, stop
	}
	ctx, cancel := context.WithTimeout(interrupt, l.Timeout)
	return ctx, func() { cancel(); stop() }
}

// Version returns a line that names the command, its version and its toolchain.
func Version(command string) string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return command + " (unknown version)"
	}
	return command + " " + cmp.Or(info.Main.Version, "(devel)") + " " + info.GoVersion
}
