package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	roomyCells = 4_000_000
	plainGo    = "plain Go"
)

// An engine gives the command that runs its version of a workload, or nil if it
// has none. Every run is a process of its own, so all pay for fresh memory alike.
type engine struct {
	name    string
	command func(workload) *exec.Cmd
}

// subject returns a way of running the ptrlang command on the programs in a directory.
func subject(name, ptrlang, dir string, memSize func(workload) int, flags ...string) engine {
	return engine{name, func(w workload) *exec.Cmd {
		if memSize(w) == 0 {
			return nil
		}
		args := []string{"run", "-mem", strconv.Itoa(memSize(w)), filepath.Join(dir, w.Name+".ptr")}
		return exec.Command(ptrlang, append(args, flags...)...)
	}}
}

func roomy(workload) int    { return roomyCells }
func atPeak(w workload) int { return w.Peak }

// subjects returns the ways of running the workloads with the ptrlang command.
func subjects(ptrlang string) []engine {
	return []engine{
		subject("ptrlang", ptrlang, workloadDir, roomy),
		subject("portable", ptrlang, workloadDir, roomy, "-native=false"),
		subject("at its peak", ptrlang, workloadDir, atPeak),
	}
}

// twin returns a workload's source in another language, or "". Lua twins swap locals
// through a temporary, because gopher-lua v1.1.2 gets a, b = b, a wrong.
func twin(w workload, extension string) string {
	src, _ := os.ReadFile(filepath.Join("twins", w.Name+extension)) // not every workload has every twin
	return string(src)
}

// peers returns the other engines. Those in Go are run by this program, self.
func peers(self string) (engines []engine) {
	fed := func(name, extension string, edits []string, command ...string) {
		engines = append(engines, engine{name, func(w workload) *exec.Cmd {
			src := twin(w, extension)
			if src == "" {
				return nil
			}
			cmd := exec.Command(command[0], command[1:]...)
			cmd.Stdin = strings.NewReader(strings.NewReplacer(edits...).Replace(src))
			return cmd
		}})
	}
	if found("lua5.4") {
		// Lua 5.4 has integer division, and is twice as fast at collatz with it.
		fed("Lua 5.4", ".lua", []string{"x / 2", "x // 2", "math.floor(path / 2)", "path // 2"}, "lua5.4", "-")
	}
	if found("luajit") {
		fed("LuaJIT -joff", ".lua", nil, "luajit", "-joff", "-")
		fed("LuaJIT", ".lua", nil, "luajit", "-")
	}
	for _, e := range embeddedEngines {
		fed(e.name, e.extension, nil, self, "-as", e.name)
	}
	return append(engines, engine{plainGo, func(w workload) *exec.Cmd {
		if inPlainGo[w.Name] == nil {
			return nil
		}
		return exec.Command(self, "-as", plainGo, w.Name)
	}})
}

func found(command string) bool {
	_, err := exec.LookPath(command)
	if err != nil {
		log.Printf("doing without %s: %v", command, err)
	}
	return err == nil
}

// A cost is what one run took. The zero cost stands for no run.
type cost struct {
	time      time.Duration
	processor time.Duration // in the program and in the system, on all cores
	kib       int           // the peak resident memory, if known
}

var resultLine = regexp.MustCompile(`(?m)^(?:result = )?(-?\d+)$`)

// measure runs cmd, and checks the result that it prints.
func measure(cmd *exec.Cmd, want int64, withTime bool) (cost, error) {
	out, c, err := runProcess(cmd, withTime)
	if err != nil {
		return c, err
	}
	if m := resultLine.FindSubmatch(out); m == nil || string(m[1]) != strconv.FormatInt(want, 10) {
		return c, fmt.Errorf("got %q, want the result %d", out, want)
	}
	return c, nil
}

// runProcess returns what cmd prints, and what it costs. A child of this process would inherit
// its peak memory, so GNU time is the parent, if withTime is set.
func runProcess(cmd *exec.Cmd, withTime bool) ([]byte, cost, error) {
	if withTime {
		timed := exec.Command("time", append([]string{"-f", "%M"}, cmd.Args...)...)
		timed.Stdin, cmd = cmd.Stdin, timed
	}
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	out, err := cmd.Output()
	c := cost{time: time.Since(start)}
	if err != nil {
		return nil, c, fmt.Errorf("%w: %s", err, &stderr)
	}
	c.processor = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	if withTime {
		c.kib, err = strconv.Atoi(strings.TrimSpace(stderr.String()))
	}
	return out, c, err
}
