// Sandbox runs 1,000 untrusted programs at once, in time slices. Some loop for
// ever and some hoard memory; each is stopped at its own limit, and the rest finish.
// It follows "Untrusted programs" in docs/limits.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// What each program is allowed.
const (
	sourceBytes = 16 << 10
	memSize     = 1000
	numberBits  = 1024 // which also keeps each number of a result quick to print
	numberBytes = 64 << 10
	maxFuel     = 1_000_000
	sliceFuel   = 10_000

	// Fuel alone bounds the time. A count of steps is a rule that a program's author can
	// work out, and that no release changes.
	maxSteps = 100_000
)

const (
	honest = `
		one = 1
		two = 2
		while n
		 cell = alloc two n
		 v = get cell one
		 sum = add sum v
		 n = sub n one`
	spinner = "one = 1\nwhile one"
	hoarder = "two = 2\nwhile two\n list = alloc two list"
	squarer = "x = 3\nwhile x\n x = mul x x"
)

var limits = ptrlang.Config{MaxNumberBits: numberBits, MaxNumberBytes: numberBytes}

type job struct {
	n       int
	machine *ptrlang.Machine
	err     error
}

func main() {
	jobs, err := submit(1000)
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	schedule(ctx, jobs)

	tally := make(map[string]int)
	for _, j := range jobs {
		tally[j.verdict()]++
	}
	for _, verdict := range slices.Sorted(maps.Keys(tally)) {
		fmt.Printf("%s: %d\n", verdict, tally[verdict])
	}
}

// submit compiles each source once, and gives every job a machine of its own.
func submit(count int) ([]*job, error) {
	var programs []*ptrlang.Program
	for _, src := range []string{spinner, hoarder, squarer, honest} {
		p, err := compile(src)
		if err != nil {
			return nil, err
		}
		programs = append(programs, p)
	}
	var jobs []*job
	for n := range count {
		m, err := ptrlang.NewMachine(programs[min(n%10, 3)], memSize, limits)
		if err != nil {
			return nil, err
		}
		if err := m.Set("n", ptrlang.Int(n)); err != nil {
			return nil, err
		}
		jobs = append(jobs, &job{n: n, machine: m})
	}
	return jobs, nil
}

// compile refuses a long source, since compiling uses no fuel and cannot be cancelled.
func compile(src string) (*ptrlang.Program, error) {
	if len(src) > sourceBytes {
		return nil, fmt.Errorf("got %d bytes of source, want at most %d", len(src), sourceBytes)
	}
	return ptrlang.Compile(src)
}

// schedule gives the jobs a slice each in turn, until none is left.
func schedule(ctx context.Context, jobs []*job) {
	ready := make(chan *job, len(jobs))
	defer close(ready)
	var unfinished sync.WaitGroup
	for _, j := range jobs {
		unfinished.Add(1)
		ready <- j
	}
	for range runtime.GOMAXPROCS(0) {
		go func() {
			for j := range ready {
				if j.runSlice(ctx) {
					ready <- j
				} else {
					unfinished.Done()
				}
			}
		}()
	}
	unfinished.Wait()
}

// runSlice runs the job for a while, and reports whether it should have another turn.
func (j *job) runSlice(ctx context.Context) bool {
	m := j.machine
	steps := maxSteps - m.Steps()
	if steps == 0 {
		j.err = m.RunSteps(ctx, 0) // for the error, which says where the job stands
		return false
	}
	// Each step takes fuel, so a slice with no more fuel than steps keeps to both limits.
	j.err = m.RunFuel(ctx, min(sliceFuel, maxFuel-m.Fuel(), steps))
	return errors.Is(j.err, ptrlang.ErrOutOfFuel) && m.Fuel() < maxFuel
}

// verdict reads only the one variable that it wants, so no result can make it slow.
func (j *job) verdict() string {
	if j.err != nil {
		return errors.Unwrap(j.err).Error()
	}
	if sum, _ := j.machine.Get("sum"); sum != ptrlang.Int(j.n*(j.n+1)/2) {
		return "wrong answer"
	}
	return "right answer"
}
