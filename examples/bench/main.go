// Bench times the ptrlang command against other interpreters, checks every result,
// and prints tables of time and memory. Run it from this directory:
//
//	go run . [-set NAME] [-runs N] [-engines REGEXP]
//
// Lua 5.4 and LuaJIT take part if lua5.4 and luajit are on PATH, and memory is
// measured if GNU time is.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
)

const workloadDir = "../../ptrlang/testdata/workloads"

// A workload is a row of the index in workloadDir.
type workload struct {
	Name, Set string
	Result    int64
	Peak      int // the least memSize that it runs in; 0 if that says nothing of interest
}

func main() {
	log.SetFlags(0)
	set := flag.String("set", "main", "run the workloads of this `set` in the index")
	runs := flag.Int("runs", 3, "take the best of `N` runs")
	pattern := flag.String("engines", "", "compare with just the engines that match `REGEXP`")
	as := flag.String("as", "", "run standard input as this `engine`; for bench's own use")
	flag.Parse()
	wanted, err := regexp.Compile(*pattern)
	switch {
	case err != nil || *runs < 1:
		err = errors.New("want -runs of 1 or more, and a valid -engines")
	case *as != "":
		err = runAs(*as, flag.Arg(0))
	default:
		err = compare(*set, wanted, *runs)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// runAs is the child process for an engine in Go.
func runAs(name, workload string) error {
	if run := inPlainGo[workload]; name == plainGo && run != nil {
		fmt.Println(run())
		return nil
	}
	i := slices.IndexFunc(embeddedEngines, func(e embedded) bool { return e.name == name })
	if i < 0 {
		return fmt.Errorf("there is no engine %q", name)
	}
	src, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	result, err := embeddedEngines[i].run(string(src))
	fmt.Println(result)
	return err
}

func loadWorkloads(set string) (workloads []workload, err error) {
	index, err := os.ReadFile(filepath.Join(workloadDir, "index.json"))
	if err == nil {
		err = json.Unmarshal(index, &workloads)
	}
	if workloads = slices.DeleteFunc(workloads, func(w workload) bool { return w.Set != set }); err == nil && len(workloads) == 0 {
		err = fmt.Errorf("the index has no set %q", set)
	}
	return workloads, err
}

func compare(set string, wanted *regexp.Regexp, runs int) error {
	workloads, err := loadWorkloads(set)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch
	if out, err := exec.Command("go", "build", "-C", "../..", "-o", dir, "./ptrlang/cmd/ptrlang").CombinedOutput(); err != nil {
		return fmt.Errorf("building ptrlang: %w: %s", err, out)
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	engines := append(subjects(filepath.Join(dir, "ptrlang")),
		slices.DeleteFunc(peers(self), func(e engine) bool { return !wanted.MatchString(e.name) })...)

	t, withTime := table{engines: engines, workloads: workloads}, found("time")
	for _, w := range workloads {
		log.Println(w.Name)
		best, err := race(w, engines, runs, withTime)
		if err != nil {
			return err
		}
		t.costs = append(t.costs, best)
	}
	t.printTimes(os.Stdout)
	if withTime {
		fmt.Println()
		t.printMemory(os.Stdout)
	}
	return nil
}

// race returns each engine's best time and worst memory. They take turns, so that
// a slow spell of the machine falls on all alike.
func race(w workload, engines []engine, runs int, withTime bool) ([]cost, error) {
	costs := make([]cost, len(engines))
	for range runs {
		for i, e := range engines {
			cmd := e.command(w)
			if cmd == nil {
				continue
			}
			c, err := measure(cmd, w.Result, withTime)
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", w.Name, e.name, err)
			}
			if before := costs[i]; before.time > 0 {
				c = cost{min(c.time, before.time), max(c.kib, before.kib)}
			}
			costs[i] = c
		}
	}
	return costs, nil
}
