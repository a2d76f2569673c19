package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ptrcheck": main, "student": studentMain})
}

// studentMain is a command that answers as a student whose quirks are its arguments. Some
// quirks are the process's own, and show in a program that has a get.
func studentMain() {
	s := student(os.Args[1:])
	lines := bufio.NewScanner(os.Stdin)
	for asked := 0; lines.Scan(); asked++ {
		var q question
		if err := json.Unmarshal(lines.Bytes(), &q); err != nil {
			log.Fatal(err)
		}
		hasGet := strings.Contains(q.Src, "get")
		switch {
		case s.has("is silent"):
			continue
		case s.has("hangs") && hasGet:
			time.Sleep(time.Hour)
		case s.has("chatters") && hasGet:
			fmt.Println("debug\r\x1b[0m: get")
		case s.has("floods"):
			fmt.Print(strings.Repeat("x", 2*maxAnswerBytes))
		case s.has("keeps its heap") && asked > 3:
			q.Mem = 0
		}
		answer, err := s.ask(q, 0)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(answer)
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE COMMAND [ARG]... is exec, for a given failing exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				err := ts.Exec(args[1], args[2:]...)
				e, ok := errors.AsType[*exec.ExitError](err)
				if !ok || strconv.Itoa(e.ExitCode()) != args[0] {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
			},
		},
	})
}
