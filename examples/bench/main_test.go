package main

import (
	"strings"
	"testing"
	"time"
)

func TestRaceChecksResults(t *testing.T) {
	engines := peers()
	native := engines[len(engines)-1:]
	for _, w := range workloads {
		if _, err := race(w, native, 1); err != nil {
			t.Error(err)
		}
	}
	if _, err := race(workload{"sort", "1", insertionSort}, native, 1); err == nil {
		t.Error("a wrong result is accepted")
	}
}

func TestTable(t *testing.T) {
	var times [][]time.Duration
	for i := range workloads {
		times = append(times, []time.Duration{time.Second, time.Second << (i % 3)})
	}
	var out strings.Builder
	printTable(&out, []engine{{name: "ours"}, {name: "theirs"}}, times)
	if want := "| theirs | 1.00x | 2.00x | 4.00x | 1.00x | 2.00x | 4.00x | 2.00x |\n"; !strings.HasSuffix(out.String(), want) {
		t.Errorf("got\n%swant it to end with\n%s", &out, want)
	}
}
