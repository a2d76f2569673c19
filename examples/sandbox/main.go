// Sandbox runs 1,000 untrusted programs at once, in time slices. Some loop for
// ever and some hoard memory; each is stopped at its own limit, and the rest finish.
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
	memSize     = 1000
	numberBits  = 4096
	numberBytes = 64 << 10
	workPerCell = 500 // or a nearly full heap could make each step as slow as a collection
	sliceSteps  = 2000
	maxSteps    = 100_000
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
		p, err := ptrlang.Compile(src)
		if err != nil {
			return nil, err
		}
		programs = append(programs, p)
	}
	limits := ptrlang.Config{
		MaxNumberBits:  numberBits,
		MaxNumberBytes: numberBytes,
		MaxWorkPerCell: workPerCell,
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
				j.err = j.machine.RunSteps(ctx, sliceSteps)
				if errors.Is(j.err, ptrlang.ErrStepLimit) && j.machine.Steps() < maxSteps {
					ready <- j
				} else {
					unfinished.Done()
				}
			}
		}()
	}
	unfinished.Wait()
}

func (j *job) verdict() string {
	if j.err != nil {
		return errors.Unwrap(j.err).Error()
	}
	if sum, _ := j.machine.Get("sum"); sum != ptrlang.Int(j.n*(j.n+1)/2) {
		return "wrong answer"
	}
	return "right answer"
}
