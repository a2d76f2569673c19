package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// This file measures pauses as a program meets them: the longest time from one of its steps to
// the next. Each run is a process of its own, which prints a result and that time.

// pauseScale is how many times their size and rounds the shapes are given.
const pauseScale = 30

// A pauseRun is what one process measured.
type pauseRun struct {
	Result          int64
	Longest         time.Duration
	PauseMax        time.Duration // by the heap's own statistics
	FullCollections int64

	processor time.Duration
	kib       int
}

// A stopwatch finds the longest time between two laps.
type stopwatch struct {
	start         time.Time
	last, longest time.Duration
}

func startStopwatch() stopwatch { return stopwatch{start: time.Now()} }

func (s *stopwatch) lap() {
	now := time.Since(s.start)
	s.last, s.longest = now, max(s.longest, now-s.last)
}

// runPauseChild runs one program, named as by pauseCommand, and prints its pauseRun.
func runPauseChild(name string) error {
	var program, mode string
	var cells int
	_, err := fmt.Sscan(strings.ReplaceAll(name, "/", " "), &program, &cells, &mode)
	if err != nil {
		return fmt.Errorf("got %q, want program/cells/mode: %w", name, err)
	}
	var run pauseRun
	switch {
	case mode == "go":
		run = replaceGoTrees(cells)
	case heapPrograms[program] != nil:
		run, err = runHeapProgram(heapPrograms[program], cells, mode == "short")
	default:
		run, err = runShape(program, cells, mode)
	}
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(run)
}

// runShape runs an enlarged shape under twice its peak. Reading the clock slows it down, so a mode
// that ends in "-untimed" does not.
func runShape(name string, peak int, mode string) (pauseRun, error) {
	src, err := os.ReadFile(filepath.Join(shapeDir, name+".ptr"))
	if err != nil {
		return pauseRun{}, err
	}
	enlarged := regexp.MustCompile(`(?m)^(size|rounds) = \d+`).ReplaceAllStringFunc(string(src), func(line string) string {
		variable, number, _ := strings.Cut(line, " = ")
		n, _ := strconv.Atoi(number) // which the pattern has made sure of
		return fmt.Sprint(variable, " = ", pauseScale*n)
	})
	p, err := ptrlang.Compile(enlarged)
	if err != nil {
		return pauseRun{}, err
	}
	mode, isUntimed := strings.CutSuffix(mode, "-untimed")
	m, err := ptrlang.NewMachine(p, 2*peak, ptrlang.Config{ShortPauses: mode == "short"})
	if err != nil {
		return pauseRun{}, err
	}

	steps := int64(2000) // which take a few microseconds
	if isUntimed {
		steps = math.MaxInt64
	}
	watch := startStopwatch()
	for err = ptrlang.ErrStepLimit; errors.Is(err, ptrlang.ErrStepLimit); watch.lap() {
		err = m.RunSteps(context.Background(), steps)
	}
	value, _ := m.Get("result")
	result, _ := value.Int64()
	if isUntimed {
		return pauseRun{Result: result}, err // without Stats, which walks the heap
	}
	stats := m.Stats()
	return pauseRun{Result: result, Longest: watch.longest, PauseMax: stats.PauseMax, FullCollections: stats.FullCollections}, err
}

// A pauseTable runs processes, and keeps the least of each measure over some runs. The system can
// stop any process for a millisecond or more, and that seldom happens in every run.
type pauseTable struct {
	self     string
	runs     int
	withTime bool
}

func (t pauseTable) child(program string, cells int, mode string) []string {
	return []string{t.self, "-as", "pauses", fmt.Sprintf("%s/%d/%s", program, cells, mode)}
}

// measure runs the commands in turn, and fails unless they all give the same result.
func (t pauseTable) measure(commands ...[]string) ([]pauseRun, error) {
	best := make([]pauseRun, len(commands))
	for round := range t.runs {
		for i, args := range commands {
			var run pauseRun
			out, c, err := runProcess(exec.Command(args[0], args[1:]...), t.withTime)
			if err == nil {
				err = json.Unmarshal(out, &run)
			}
			if err != nil {
				return nil, fmt.Errorf("%v: %w", args, err)
			}
			run.processor, run.kib = c.processor, c.kib
			if round > 0 {
				run.Longest, run.PauseMax = min(run.Longest, best[i].Longest), min(run.PauseMax, best[i].PauseMax)
				run.processor = min(run.processor, best[i].processor)
			}
			best[i] = run
			if run.Result != best[0].Result {
				return nil, fmt.Errorf("%v: got the result %d, want %d", args, run.Result, best[0].Result)
			}
		}
	}
	return best, nil
}

func milliseconds(d time.Duration) string {
	return fmt.Sprintf("%.1f ms", float64(d)/float64(time.Millisecond))
}

// comparePauses prints the pauses of the programs whose names match.
func comparePauses(wanted *regexp.Regexp, runs int) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	t := pauseTable{self, runs, found("time")}
	fmt.Println("| program | cells | default | short pauses | its PauseMax | full collections | time | memory |")
	fmt.Println("| --- | --: | --: | --: | --: | --: | --: | --: |")
	return errors.Join(t.printShapes(wanted), t.printHeapPrograms(wanted), t.printPeers(wanted))
}

// printRow compares the short pauses with the default, and returns the ratio of their times.
func printPauseRow(name string, cells int, paused, timed []pauseRun) (slowdown float64) {
	slowdown = float64(timed[1].processor) / float64(timed[0].processor)
	fmt.Printf("| %s | %.1fM | %s | %s | %s | %d | %.2fx | %.2fx |\n", name, float64(cells)/1e6,
		milliseconds(paused[0].Longest), milliseconds(paused[1].Longest), milliseconds(paused[1].PauseMax),
		paused[1].FullCollections, slowdown, float64(timed[1].kib)/float64(timed[0].kib))
	return slowdown
}

func (t pauseTable) printShapes(wanted *regexp.Regexp) error {
	shapes, err := loadIndex(shapeDir, "all")
	if err != nil {
		return err
	}
	var shares, slowdowns []float64
	for _, shape := range shapes {
		if !wanted.MatchString("shapes/" + shape.Name) {
			continue
		}
		var commands [][]string
		peak := shape.Peak10 * pauseScale / 10
		for _, mode := range []string{"default", "short", "default-untimed", "short-untimed"} {
			commands = append(commands, t.child(shape.Name, peak, mode))
		}
		runs, err := t.measure(commands...)
		if err != nil {
			return err
		}
		slowdowns = append(slowdowns, printPauseRow(shape.Name, peak, runs[:2], runs[2:]))
		shares = append(shares, float64(runs[1].Longest)/float64(runs[0].Longest))
	}
	if len(shares) > 0 {
		fmt.Printf("| **shapes: mean, worst** | | | **1/%.0f, 1/%.0f** | | | **%.2fx, %.2fx** | |\n",
			1/geometricMean(shares), 1/slices.Max(shares), geometricMean(slowdowns), slices.Max(slowdowns))
	}
	return nil
}

func (t pauseTable) printHeapPrograms(wanted *regexp.Regexp) error {
	for _, name := range slices.Sorted(maps.Keys(heapPrograms)) {
		for _, cells := range []int{1_000_000, 4_000_000, 10_000_000} {
			if !wanted.MatchString(fmt.Sprintf("heaps/%s/%dM", name, cells/1_000_000)) {
				continue
			}
			runs, err := t.measure(t.child(name, cells, "default"), t.child(name, cells, "short"))
			if err != nil {
				return err
			}
			printPauseRow(name, cells, runs, runs)
		}
	}
	return nil
}

// printPeers runs the program "trees" on other heaps.
func (t pauseTable) printPeers(wanted *regexp.Regexp) error {
	const cells = 10_000_000
	if !wanted.MatchString("peers") {
		return nil
	}
	names := []string{"gc, default", "gc, short pauses", "Go's heap"}
	commands := [][]string{t.child("trees", cells, "default"), t.child("trees", cells, "short"), t.child("trees", cells, "go")}
	for _, lua := range []string{"lua5.4", "luajit"} {
		if found(lua) {
			names = append(names, lua)
			commands = append(commands, []string{lua, "twins/pauses.lua", strconv.Itoa(cells)})
		}
	}
	runs, err := t.measure(commands...)
	if err != nil {
		return err
	}
	fmt.Println("\n| heap | longest pause | processor time | memory |\n| --- | --: | --: | --: |")
	for i, run := range runs {
		fmt.Printf("| %s | %s | %.1f s | %d MiB |\n",
			names[i], milliseconds(run.Longest), run.processor.Seconds(), run.kib>>10)
	}
	return nil
}
