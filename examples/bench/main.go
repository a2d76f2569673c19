// Bench times the ptrlang command against other interpreters, checks every result,
// and prints tables of time and memory. Run it from this directory:
//
//	go run . [-set NAME] [-runs N] [-engines REGEXP]
//	go run . -shapes [-runs N]
//	go run . -pauses REGEXP [-runs N]
//
// The second form times the programs that are hard on a full heap, against ptrlang itself. The
// third compares the longest pauses, with and without ShortPauses.
// Lua 5.4 and LuaJIT take part if lua5.4 and luajit are on PATH, and memory is
// measured if GNU time is.
package main

import (
	"cmp"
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
	"strings"
)

const (
	workloadDir = "../../ptrlang/testdata/workloads"
	shapeDir    = "../../ptrlang/testdata/shapes"
)

// A workload is a row of the index in workloadDir or shapeDir.
type workload struct {
	Name, Set string
	Result    int64
	Peak      int // the least memSize that it runs in; 0 if that says nothing of interest
	Peak10    int // for a shape: that at ten times its size
}

func main() {
	log.SetFlags(0)
	set := flag.String("set", "main", "run the workloads of this `set` in the index, or all")
	shapes := flag.Bool("shapes", false, "time the shapes in a full heap instead")
	pauses := flag.String("pauses", "",
		"measure pauses instead, of the programs that match `REGEXP`: shapes, heaps, peers or all")
	runs := flag.Int("runs", 3, "take the best of `N` runs")
	pattern := flag.String("engines", "", "compare with just the engines that match `REGEXP`")
	as := flag.String("as", "", "run standard input as this `engine`; for bench's own use")
	flag.Parse()
	wanted, err := regexp.Compile(cmp.Or(strings.Replace(*pauses, "all", ".", 1), *pattern))
	switch {
	case err != nil || *runs < 1:
		err = errors.New("want -runs of 1 or more, and a valid regular expression")
	case *as == "pauses":
		err = runPauseChild(flag.Arg(0))
	case *pauses != "":
		err = comparePauses(wanted, *runs)
	case *as != "":
		err = runAs(*as, flag.Arg(0))
	case *shapes:
		err = withCommand(func(ptrlang string) error { return compareShapes(ptrlang, *runs) })
	default:
		err = withCommand(func(ptrlang string) error { return compare(ptrlang, *set, wanted, *runs) })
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

// loadIndex returns the workloads of one set in a directory, or of the set "all".
func loadIndex(dir, set string) (workloads []workload, err error) {
	index, err := os.ReadFile(filepath.Join(dir, "index.json"))
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(index, &workloads); err != nil {
		return nil, err
	}
	workloads = slices.DeleteFunc(workloads, func(w workload) bool { return set != "all" && w.Set != set })
	if len(workloads) == 0 {
		return nil, fmt.Errorf("the index has no set %q", set)
	}
	return workloads, nil
}

// withCommand builds the ptrlang command, and gives use its path.
func withCommand(use func(ptrlang string) error) error {
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // only scratch

	build := exec.Command("go", "build", "-C", "../..", "-o", dir, "./ptrlang/cmd/ptrlang")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building ptrlang: %w: %s", err, out)
	}
	return use(filepath.Join(dir, "ptrlang"))
}

func compare(ptrlang, set string, wanted *regexp.Regexp, runs int) error {
	workloads, err := loadIndex(workloadDir, set)
	if err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	engines := append(subjects(ptrlang),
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
	fmt.Println()
	t.printSummary(os.Stdout, len(subjects(ptrlang)))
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
				c.time = min(c.time, before.time)
				c.processor = min(c.processor, before.processor)
				c.kib = max(c.kib, before.kib)
			}
			costs[i] = c
		}
	}
	return costs, nil
}
