package fuzz

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/fuzz/internal/gen"
)

// seedPrograms returns the example programs, some generated ones, and the
// layouts that neither has.
func seedPrograms(f *testing.F) []string {
	seeds := []string{
		"",
		"\ufeffn=3\r\nwhile n # why\r\n\tm = -1\r\n\r\n\tn = add n m\r",
		"\xff\xfex\x00=\x001\x00\n\x00",
		"\xfe\xff\x00x\x00=\x001\x00#\xd8\x00\x00",
		"  if if\n      počet = 010 # caf\xe9\n\u00a0 y = add x 1",
		"x = 4611686018427387903\nwhile x\n x = mul x x\n",
	}
	files, err := filepath.Glob("../examples/programs/*.ptr")
	if err != nil || len(files) == 0 {
		f.Fatalf("no example programs: %v", err)
	}
	for _, file := range files {
		src, err := os.ReadFile(file)
		check(f, err)
		seeds = append(seeds, string(src))
	}
	for i := range 5 {
		for _, g := range []*rapid.Generator[string]{gen.Heap(), gen.Arithmetic(), gen.Loops(), gen.Late(), gen.Wild()} {
			seeds = append(seeds, g.Example(i))
		}
	}
	return seeds
}

func FuzzParse(f *testing.F) {
	for _, src := range seedPrograms(f) {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if p := parsersAgree(t, src); p != nil {
			p.Warnings()
		}
	})
}

func FuzzFormat(f *testing.F) {
	for _, src := range seedPrograms(f) {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		if p := parsersAgree(t, src); p != nil {
			formatKeepsMeaning(t, src, p)
		}
	})
}

// fuzzRuns fuzzes test with programs that compile.
func fuzzRuns(f *testing.F, test func(t *testing.T, src string, memSize, collector int)) {
	for i, src := range seedPrograms(f) {
		f.Add(src, uint16(runModel(src, 1000).Peak), uint8(i))
	}
	f.Fuzz(func(t *testing.T, src string, memSize uint16, collector uint8) {
		if parsersAgree(t, src) != nil {
			test(t, src, int(memSize)%1024, int(collector)%len(modes))
		}
	})
}

func FuzzRun(f *testing.F) {
	fuzzRuns(f, func(t *testing.T, src string, memSize, collector int) {
		agree(t, src, memSize, modes[collector], runModel(src, memSize))
	})
}

func FuzzFastLoop(f *testing.F) {
	fuzzRuns(f, func(t *testing.T, src string, memSize, collector int) {
		enginesAgree(t, src, memSize, modes[collector])
	})
}

// FuzzNative drives the generators with the fuzzer's bytes, so that every input has
// hot loops.
func FuzzNative(f *testing.F) {
	for seed := range uint8(20) {
		choices := make([]byte, 8<<10)
		_, _ = rand.NewChaCha8([32]byte{seed}).Read(choices) // which cannot fail
		f.Add(choices)
	}
	f.Fuzz(rapid.MakeFuzz(func(t *rapid.T) { nativeAgrees(t) }))
}
