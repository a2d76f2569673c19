package fuzz

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var plantFaults = flag.Bool("faults", false,
	"TestPlantedFaults builds the native compiler with each fault, and looks for it")

// A plantedFault is a mistake in the native compiler's bookkeeping.
type plantedFault struct {
	name         string
	file         string // in nativeDir
	right, wrong string
}

const nativeDir = "../ptrlang/internal/native"

// readFaults reads testdata/faults.txt, which describes its own format.
func readFaults(t *testing.T) (faults []plantedFault) {
	t.Helper()
	text, err := os.ReadFile("testdata/faults.txt")
	check(t, err)

	for _, paragraph := range strings.Split(strings.TrimSpace(string(text)), "\n\n")[1:] {
		lines := strings.Split(paragraph, "\n")
		if len(lines) != 3 {
			t.Fatalf("got %q, want three lines", paragraph)
		}
		file, name, _ := strings.Cut(lines[0], ": ")
		right, wrong := strings.TrimPrefix(lines[1], "- "), strings.TrimPrefix(lines[2], "+ ")
		faults = append(faults, plantedFault{name, file, right, wrong})
	}
	return faults
}

// TestPlantedFaults tests the tests. Checking beliefs must find each fault, in programs
// from generators that know nothing of it. Building them all takes minutes, so without
// -faults this only makes sure that each still has its place in the source.
func TestPlantedFaults(t *testing.T) {
	for _, fault := range readFaults(t) {
		t.Run(fault.name, func(t *testing.T) {
			path, err := filepath.Abs(filepath.Join(nativeDir, fault.file))
			check(t, err)
			source, err := os.ReadFile(path)
			check(t, err)
			if n := strings.Count(string(source), fault.right); n != 1 {
				t.Fatalf("%s has %q %d times, want once", fault.file, fault.right, n)
			}
			if !*plantFaults {
				return
			}

			tests := buildWith(t, path, strings.Replace(string(source), fault.right, fault.wrong, 1))
			byRandom := findsWrongBelief(t, tests, "TestNativeCodeAgreesWithStep")
			bySmall := findsWrongBelief(t, tests, "TestSmallPrograms")
			if !byRandom && !bySmall {
				t.Error("no wrong belief was found")
			}
		})
	}
}

// buildWith builds this package's tests as if the file at path held source. It returns
// the path of the executable.
func buildWith(t *testing.T, path, source string) string {
	t.Helper()
	dir := t.TempDir()
	faulty := filepath.Join(dir, "faulty.go")
	check(t, os.WriteFile(faulty, []byte(source), 0o600))

	overlay := filepath.Join(dir, "overlay.json")
	replacements, err := json.Marshal(map[string]map[string]string{"Replace": {path: faulty}})
	check(t, err)
	check(t, os.WriteFile(overlay, replacements, 0o600))

	tests := filepath.Join(dir, "faulty.test")
	build := exec.CommandContext(t.Context(), "go", "test", "-c", "-vet=off",
		"-ldflags=-s -w", "-overlay", overlay, "-o", tests)
	out, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return tests
}

// findsWrongBelief runs one test of an executable, and reports whether a checkpoint
// made it fail. A wrong result or a crash does not count.
func findsWrongBelief(t *testing.T, tests, name string) bool {
	t.Helper()
	run := exec.CommandContext(t.Context(), tests, "-test.run=^"+name+"$", "-test.parallel=1",
		"-test.timeout=1m", "-rapid.seed=1", "-rapid.shrinktime=0", "-rapid.nofailfile", "-slice=0/199")
	start := time.Now()
	out, err := run.CombinedOutput()
	found := err != nil && bytes.Contains(out, []byte("native: wrong belief"))
	t.Logf("%s: found %t, in %.1f s", name, found, time.Since(start).Seconds())
	return found
}
