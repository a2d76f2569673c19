//go:build !js

package main

import (
	"encoding/json"
	"path"

	"github.com/ptrlang/ptrgc/examples/listmachine"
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

// menu has the examples, in groups.
var menu = []struct {
	title    string
	examples []example
}{
	{"ptr", []example{
		{"Sharing and a cycle", "sharing.ptr", "cheney", 14, nil},
		{"Summing an array", "sum.ptr", "cheney", 4, nil},
		{"A list", "list.ptr", "cheney", 16, nil},
		{"A tree", "trees.ptr", "cheney", 80, nil},
		{"Dead cycles", "cycle.ptr", "cheney", 10, nil},
		{"A leak", "leak.ptr", "cheney", 30, nil},
		{"Generations", "generations.ptr", "generations", 42, nil},
	}},
	{"ptr in a full heap: the ledger", []example{
		{"A queue", "queue.ptr", "generations", 18, nil},
		{"A dying subtree", "subtree.ptr", "generations", 21, nil},
	}},
	{"List-C", []example{
		{"List-C: holes", "holes.lc", "marksweep", 25, nil},
		{"List-C: reversing a list", "reverse.lc", "cheney", 24, []int64{3}},
	}},
	{"The list machine's code", []example{
		{"List machine: holes", "holes.lm", "marksweep", 25, nil},
		{"List machine: sharing", "sharing.lm", "marksweep", 18, nil},
		{"List machine: a cycle", "cycle.lm", "marksweep", 12, nil},
		{"List machine: a full heap", "list.lm", "marksweep", 15, []int64{6}},
	}},
}

// machines has the language of each kind of file.
var machines = map[string]string{".ptr": "ptr", ".lm": "list", ".lc": "listc"}

// settings returns what the page runs when the example is picked.
func (e example) settings() (session.Settings, error) {
	machine := machines[path.Ext(e.file)]
	files, name := listmachine.Programs, "programs/"+e.file
	if machine == "ptr" {
		files, name = programs.FS, e.file
	}
	src, err := files.ReadFile(name)
	return session.Settings{
		Machine:   machine,
		Collector: e.collector,
		Source:    string(src),
		Memory:    e.memory,
		Args:      append([]int64{}, e.args...),
	}, err
}

// A row is an example as the page gets it.
type row struct {
	Group string `json:"group"`
	Title string `json:"title"`
	session.Settings
}

// menuJSON returns the examples for the page.
func menuJSON() ([]byte, error) {
	var rows []row
	for _, group := range menu {
		for _, e := range group.examples {
			s, err := e.settings()
			if err != nil {
				return nil, err
			}
			rows = append(rows, row{group.title, e.title, s})
		}
	}
	return json.Marshal(rows)
}
