//go:build !js

package main

import (
	"encoding/json"
	"io/fs"
	"path"

	listprograms "github.com/ptrlang/ptrgc/examples/listmachine/programs"
	"github.com/ptrlang/ptrgc/examples/programs"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/playground/internal/session"
)

// An example is a row of the menu.
type example struct {
	title     string
	file      string
	collector string
	memory    int
	args      []int64
}

var examples = []example{
	{"Sharing and a cycle", "sharing.ptr", "cheney", 14, nil},
	{"Summing an array", "sum.ptr", "cheney", 4, nil},
	{"A list", "list.ptr", "cheney", 16, nil},
	{"A tree", "trees.ptr", "cheney", 80, nil},
	{"Dead cycles", "cycle.ptr", "cheney", 10, nil},
	{"A leak", "leak.ptr", "cheney", 30, nil},
	{"Generations", "generations.ptr", "generations", 42, nil},
	{"List machine: holes", "holes.lm", "marksweep", 25, nil},
	{"List machine: sharing", "sharing.lm", "marksweep", 18, nil},
	{"List machine: a cycle", "cycle.lm", "marksweep", 12, nil},
	{"List machine: a full heap", "list.lm", "marksweep", 15, []int64{6}},
}

// request returns what the page asks of the engine when the example is picked.
func (e example) request() (session.Request, error) {
	machine, files := "list", listprograms.FS
	if path.Ext(e.file) == ".ptr" {
		machine, files = "ptr", programs.FS
	}
	src, err := fs.ReadFile(files, e.file)
	return session.Request{
		Machine:   machine,
		Collector: e.collector,
		Source:    string(src),
		Memory:    e.memory,
		Args:      append([]int64{}, e.args...),
	}, err
}

// menu returns the examples as JSON.
func menu() ([]byte, error) {
	type row struct {
		Title string `json:"title"`
		session.Request
	}
	var rows []row
	for _, e := range examples {
		r, err := e.request()
		if err != nil {
			return nil, err
		}
		rows = append(rows, row{e.title, r})
	}
	return json.Marshal(rows)
}
