package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/walk"
)

const (
	maxShares   = 8
	maxPaths    = 3
	maxPathHops = 10
)

// holders says what held the cells when the run had no room for more.
type holders struct {
	Reachable          int
	ByVariable, ByLine []share
	Paths              []path
	Sharing            []string // a sentence for each variable listed that shares its cells
}

type share struct {
	Label string
	Line  int // to link to, or 0
	Cells int
}

// A path leads from a variable to the largest object that one line allocated.
type path struct {
	Variable string
	Hops     []string
	ID, Len  int
	Origin   share
}

// A site is the live objects that one line allocated.
type site struct {
	line, cells int
	largest     int // of equals, the one farthest from any variable
}

func (r *Recorder) holders(s *ptrlang.Shortage) *holders {
	h := &holders{Reachable: s.Reachable}
	var roots []gc.Value
	for i, holder := range r.inspector.Holders() {
		name := text.Shorten(holder.Name)
		if holder.Shared > 0 && i <= maxShares {
			sentence := fmt.Sprintf("Of the cells that %s holds: %s.", name, holder.Sharing())
			h.Sharing = append(h.Sharing, sentence)
		}
		v, _ := r.inspector.Get(holder.Name)
		roots = append(roots, v)
		h.ByVariable = append(h.ByVariable, share{Label: name, Cells: holder.Cells})
	}
	objects := slices.Collect(walk.New(r.inspector.View).From(roots...))
	for i, site := range r.sites(objects) {
		origin := share{fmt.Sprint("line ", site.line), site.line, site.cells}
		if site.line == 0 {
			origin.Label = "an input"
		}
		h.ByLine = append(h.ByLine, origin)
		if o := objects[site.largest]; i < maxPaths {
			variable, hops := pathTo(objects[:site.largest], o)
			h.Paths = append(h.Paths, path{text.Shorten(s.Holders[variable].Name), hops, o.ID, len(o.Cells), origin})
		}
	}
	h.ByVariable, h.ByLine = topShares(h.ByVariable), topShares(h.ByLine)
	return h
}

// sites returns the sites that hold cells, those with most first.
func (r *Recorder) sites(objects []walk.Found) []*site {
	byLine := make(map[int]*site)
	for i, o := range objects {
		if len(o.Cells) == 0 {
			continue
		}
		r.bornOn = grown(r.bornOn, o.ID)
		line := int(r.bornOn[o.ID])
		if byLine[line] == nil {
			byLine[line] = &site{line: line, largest: i}
		}
		s := byLine[line]
		s.cells += len(o.Cells)
		if len(o.Cells) >= len(objects[s.largest].Cells) {
			s.largest = i
		}
	}
	return slices.SortedFunc(maps.Values(byLine), func(a, b *site) int {
		return cmp.Or(cmp.Compare(b.cells, a.cells), cmp.Compare(a.line, b.line))
	})
}

// topShares folds all but the largest shares into one.
func topShares(shares []share) []share {
	if len(shares) <= maxShares+1 {
		return shares
	}
	rest := share{Label: fmt.Sprint(len(shares)-maxShares, " others")}
	for _, s := range shares[maxShares:] {
		rest.Cells += s.Cells
	}
	return append(shares[:maxShares], rest)
}

// pathTo returns the root that leads to o, and the cells passed on the way.
// The objects are those found before o.
func pathTo(objects []walk.Found, o walk.Found) (root int, hops []string) {
	for o.Parent != 0 {
		via, times := o.Via, 0
		for ; o.Parent != 0 && o.Via == via; times++ {
			for parent := o.Parent; o.ID != parent; objects = objects[:len(objects)-1] {
				o = objects[len(objects)-1]
			}
		}
		hop := fmt.Sprint("cell ", via)
		if times > 1 {
			hop += fmt.Sprintf(", %s times", grouped(times))
		}
		hops = append(hops, hop)
	}
	slices.Reverse(hops)
	if len(hops) > maxPathHops {
		hops = slices.Replace(hops, maxPathHops/2, len(hops)-maxPathHops/2, "…")
	}
	return o.Via, hops
}
