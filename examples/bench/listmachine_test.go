package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine"
)

// BenchmarkListMachine runs eleven queens on the list machine and on a plain C
// switch loop. The file is ../listmachine/programs/queens.lm, as integers.
func BenchmarkListMachine(b *testing.B) {
	const file, want = "testdata/queens.out", "2680 "
	check := func(b *testing.B, err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	b.Run("Go", func(b *testing.B) {
		src, err := os.ReadFile(file)
		check(b, err)
		p, err := listmachine.Compile(string(src))
		check(b, err)
		for b.Loop() {
			var out strings.Builder
			m, err := listmachine.NewMachine(p, listmachine.DefaultHeapWords, listmachine.Config{Args: []int64{11}, Output: &out})
			check(b, err)
			if err := m.Run(b.Context()); err != nil || out.String() != want {
				b.Fatal(&out, err)
			}
		}
	})
	b.Run("C", func(b *testing.B) {
		if _, err := exec.LookPath("cc"); err != nil {
			b.Skip(err)
		}
		command := filepath.Join(b.TempDir(), "listmachine")
		check(b, exec.Command("cc", "-O2", "-o", command, "testdata/listmachine.c").Run())
		for b.Loop() {
			if out, err := exec.Command(command, file, "11").Output(); err != nil || string(out) != want {
				b.Fatal(string(out), err)
			}
		}
	})
}
