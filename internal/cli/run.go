package cli

import (
	"cmp"
	"math"
	"runtime/debug"
)

// Budget returns the number of steps that a run may take.
func (l Limits) Budget() int64 { return cmp.Or(int64(l.Steps), math.MaxInt64) }

// Version returns a line that names the command, its version and its toolchain.
func Version(command string) string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return command + " (unknown version)"
	}
	return command + " " + cmp.Or(info.Main.Version, "(devel)") + " " + info.GoVersion
}
