package gc_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// Some of these methods are within a point or two of the compiler's budget, and those of Stack
// pass through a generic type. So this reads the code that another package gets.
func TestFastPathsInline(t *testing.T) {
	if err := exec.Command("go", "version").Run(); err != nil {
		t.Skipf("the go command cannot run: %v", err)
	}
	output, err := exec.Command("go", "build", "-gcflags=-m -S", "./testdata/inline").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, method := range []string{
		"(*Heap).TryAlloc", "(*Heap).TryLoad", "(*Heap).TryStore", "(*Heap).View", "(*Heap).Add",
		"(*Heap).Tag",
		"(*Stack).Push", "(*Stack).Pop", "(*Stack).At", "(*Stack).Set", "(*Stack).Len",
		"(*Stack).Window", "Float", "Value.Float",
	} {
		if !strings.Contains(string(output), "inlining call to gc."+method+"\n") {
			t.Errorf("%s is not inlined", method)
		}
	}

	// Step's code is the indented lines that follow its name.
	step := regexp.MustCompile(`inline\.Step STEXT.*\n(\t.*\n)+`).Find(output)
	if step == nil {
		t.Fatalf("no code for Step in:\n%s", output)
	}
	for _, call := range regexp.MustCompile(`\tCALL\t.*ptrgc/.*`).FindAll(step, -1) {
		t.Errorf("a call is left: %s", call)
	}
}
