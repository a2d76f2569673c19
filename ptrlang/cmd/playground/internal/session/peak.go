package session

import (
	"context"
	"fmt"
)

// A Peak is the fewest cells in which a ptr program ends, or else why that is not known.
type Peak struct {
	Cells   int    `json:"cells"`
	Problem string `json:"problem"`
}

// FindPeak looks for the peak only of a program that ends within the playground's limits.
// That takes several runs, in heaps so full that they may be slow, so the page must be
// ready to give up on it.
func FindPeak(source string) Peak {
	roomy := Settings{Machine: "ptr", Collector: "generations", Source: source, Memory: maxCells}
	s := newSurvey(roomy)
	switch o := s.outcome; o.Kind {
	case "refused":
		return Peak{Problem: "the program cannot run"}
	case "stopped":
		return Peak{Problem: "the program does not end within the playground's budget"}
	case "failed":
		const format = "even in %d cells the program fails, on line %d: %s"
		return Peak{Problem: fmt.Sprintf(format, maxCells, o.Line, o.Text)}
	}

	m, _ := s.start(new(watcher)) // as it did for the survey
	cells, err := m.(*ptrMachine).Peak(context.Background())
	if err != nil {
		return Peak{Problem: err.Error()}
	}
	return Peak{Cells: cells}
}
