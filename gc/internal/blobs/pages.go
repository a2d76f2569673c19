package blobs

import "github.com/ptrlang/ptrgc/gc/internal/arrays"

// pages are an array of bytes that never has to be copied as a whole. Each page has a tail
// beyond its share of the array, so an object that starts in a page lies wholly in it.
type pages struct {
	all [][]byte // all but the last are whole, with their tails
}

const (
	pageCells = 32 << 10
	tailBytes = 32 << 10 // the largest object that pages hold
	pageBytes = pageCells*cellBytes + tailBytes
)

// at returns the n bytes of the object that starts at a cell.
func (p *pages) at(cell, n int) []byte {
	return p.all[uint(cell)/pageCells][uint(cell)%pageCells*cellBytes:][:n:n]
}

// holds reports whether there is room for an object of n bytes that starts at a cell.
func (p *pages) holds(cell, n int) bool {
	page := uint(cell) / pageCells
	return page < uint(len(p.all)) && int(uint(cell)%pageCells)*cellBytes+n <= len(p.all[page])
}

// provide makes room for an object of n bytes that starts at a cell, which must not lie beyond
// the next page. The first page grows by doubling, so a few objects take little memory.
func (p *pages) provide(cell, n int) {
	page, end := cell/pageCells, cell%pageCells*cellBytes+n
	if page > 0 {
		p.lengthen(page-1, pageBytes)
		end = pageBytes
	}
	if page == len(p.all) {
		p.all = append(p.all, nil)
	}
	p.lengthen(page, min(max(end, 2*len(p.all[page]), 64), pageBytes))
}

func (p *pages) lengthen(page, n int) {
	if len(p.all[page]) < n {
		p.all[page] = arrays.Moved(p.all[page], n)[:n]
	}
}

// cells returns about how many cells there is room for.
func (p *pages) cells() int {
	last := len(p.all) - 1
	if last < 0 {
		return 0
	}
	return last*pageCells + len(p.all[last])/cellBytes
}

// clone returns a copy of the pages that hold the objects below a cell.
func (p *pages) clone(end int) (c pages) {
	for start := 0; start < end; start += pageCells {
		if start/pageCells == len(p.all) { // the last object lies in the tail of the page before
			break
		}
		page := p.all[start/pageCells]
		if end <= start+pageCells {
			page = page[:min((end-start)*cellBytes, len(page))]
		}
		c.all = append(c.all, arrays.Cloned(page))
	}
	return c
}
