package main

import (
	"os/exec"
	"strings"
	"testing"
	"time"
)

func TestPlainGoGetsEachResult(t *testing.T) {
	workloads, err := loadIndex(workloadDir, "main")
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range workloads {
		if got := inPlainGo[w.Name](); got != w.Result {
			t.Errorf("%s: got %d, want %d", w.Name, got, w.Result)
		}
	}
}

func TestRaceChecksResults(t *testing.T) {
	echo := []engine{{"echo", func(workload) *exec.Cmd { return exec.Command("echo", "n = 1\nresult = 7") }}}
	for result, right := range map[int64]bool{7: true, 1: false} {
		if _, err := race(workload{Result: result}, echo, 1, false); (err == nil) != right {
			t.Errorf("wanting %d: got error %v", result, err)
		}
	}
}

func TestTable(t *testing.T) {
	tab := table{
		engines:   []engine{{name: "ours"}, {name: "absent"}, {name: "theirs"}},
		workloads: []workload{{Name: "a"}, {Name: "b"}, {Name: "c"}},
		costs: [][]cost{
			{{time: time.Second}, {}, {time: time.Second}},
			{{time: time.Second}, {}, {time: 4 * time.Second}},
			{{time: time.Second}, {}, {}},
		},
	}
	var out strings.Builder
	tab.printTimes(&out)
	const want = "| time | ours | theirs |\n| --- | --: | --: |\n| a | 1000 ms | 1.00x |\n| b | 1000 ms | 4.00x |\n" +
		"| c | 1000 ms |  |\n| geometric mean | 1.00x | 2.00x |\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}

	out.Reset()
	tab.printSummary(&out, 1)
	const summary = "| times as fast as | theirs |\n| --- | --: |\n| ours | 2.0x (1.0 to 4.0, of 2) |\n"
	if out.String() != summary {
		t.Errorf("got\n%swant\n%s", &out, summary)
	}
}
