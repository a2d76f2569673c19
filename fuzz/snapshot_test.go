package fuzz

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func save(t tester, m *ptrlang.Machine) []byte {
	t.Helper()
	var b bytes.Buffer
	check(t, m.Save(&b))
	return b.Bytes()
}

// throughSnapshot returns a restored copy of m, which must save as the same bytes.
func throughSnapshot(t tester, m *ptrlang.Machine, memSize int, config mode) *ptrlang.Machine {
	t.Helper()
	saved := save(t, m)
	config.MaxNumberBits = numberBits
	restored, err := ptrlang.Restore(bytes.NewReader(saved), memSize, config.Config)
	check(t, err)
	check(t, restored.Verify())
	if got, want := fmt.Sprint(restored.Vars()), fmt.Sprint(m.Vars()); got != want || !bytes.Equal(save(t, restored), saved) {
		t.Fatalf("restored as %s, want %s and the same bytes", got, want)
	}
	return config.force(restored)
}

func TestSavingAtAnyStepAgreesWithTheModel(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		src, memSize := anyProgram(t)
		want, config := runModel(src, memSize), anyCollector(t)
		config.savesAt = slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Int64Range(0, want.Steps), 1, 4).Draw(t, "steps")))
		agree(t, src, memSize, config, want)
	})
}

func TestNeitherSavingNorAnEarlierRunShows(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		src, memSize := anyProgram(t)
		config := anyCollector(t)
		config.ledger = false
		fresh, m := newMachine(t, src, memSize, config), newMachine(t, src, memSize, config)
		want := state(fresh, fresh.RunSteps(t.Context(), stepBudget))

		at := rapid.Int64Range(0, stepBudget).Draw(t, "steps")
		_, _ = m.SetCells("earlier", make([]ptrlang.Value, memSize/2)), m.RunSteps(t.Context(), at)
		m.Reset()
		err := m.RunSteps(t.Context(), at)
		if save(t, m); errors.Is(err, ptrlang.ErrStepLimit) {
			err = m.RunSteps(t.Context(), stepBudget-at)
		}
		if got := state(m, err); got != want || !slices.Equal(m.Names(), fresh.Names()) {
			t.Fatalf("got\n%s\nwant\n%s", got, want)
		}
	})
}

// FuzzRestore gives its input a right checksum, so that the checks behind that are reached.
func FuzzRestore(f *testing.F) {
	for _, src := range seedPrograms(f) {
		if parsersAgree(f, src) != nil && len(src) < 1000 {
			m := newMachine(f, src, 200, mode{})
			_ = m.RunSteps(f.Context(), 300)
			saved := save(f, m)
			f.Add(saved[:len(saved)-4], uint8(len(src)))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, collector uint8) {
		config := modes[int(collector)%len(modes)]
		config.MaxNumberBits = numberBits
		data = binary.LittleEndian.AppendUint32(slices.Clone(data), crc32.ChecksumIEEE(data))
		m, err := ptrlang.Restore(bytes.NewReader(data), 200, config.Config)
		if err != nil {
			if !slices.ContainsFunc([]error{ptrlang.ErrSnapshot, ptrlang.ErrOutOfMemory, ptrlang.ErrLimit, ptrlang.ErrConfig},
				func(kind error) bool { return errors.Is(err, kind) }) {
				t.Fatal(err)
			}
			return
		}
		check(t, m.Verify())
		if err := config.force(m).RunSteps(t.Context(), 1000); err != nil && strings.Contains(err.Error(), "bug in the virtual machine") {
			t.Fatal(err)
		}
		throughSnapshot(t, m, 200, config)
	})
}
