package report

import (
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// walk returns the objects that the named variables lead to, nearest first.
func (r *Recorder) walk(names []string, most int) (objects []vm.Found) {
	roots := make([]gc.Value, len(names))
	for i, name := range names {
		roots[i], _ = r.vm.Get(name)
	}
	for o := range r.vm.NewWalk().From(roots...) {
		if objects = append(objects, o); len(objects) == most {
			break
		}
	}
	return objects
}

// valueText formats a value, or the size of a number that has more than maxBits.
func (r *Recorder) valueText(v gc.Value, maxBits int) string {
	if v.IsHost() {
		return strings.Replace(text.Number(&r.vm.Big(v).Int, maxBits), "about", "≈", 1)
	}
	return v.String()
}
