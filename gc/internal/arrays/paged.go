package arrays

// A Paged is a list that is kept in pages, so that growing never copies or clears more than one.
// Its first page grows by doubling, so a short list takes little memory.
type Paged[T any] struct {
	pages [][]T // all but the last have pageLen elements
	len   int
}

const pageLen = 4 << 10

// Len returns the number of elements.
func (p *Paged[T]) Len() int { return p.len }

// Cap returns the number of elements that there is room for.
func (p *Paged[T]) Cap() int {
	last := len(p.pages) - 1
	if last < 0 {
		return 0
	}
	return last*pageLen + len(p.pages[last])
}

// At returns the place of element i, which is good until the list next grows or is trimmed.
func (p *Paged[T]) At(i int) *T { return &p.pages[uint(i)/pageLen][uint(i)%pageLen] }

// Run returns the elements from i on that share its page, in place.
func (p *Paged[T]) Run(i int) []T {
	run := p.pages[uint(i)/pageLen][uint(i)%pageLen:]
	return run[:min(len(run), p.len-i)]
}

// Append adds an element.
func (p *Paged[T]) Append(v T) {
	page, i := uint(p.len)/pageLen, uint(p.len)%pageLen
	if page >= uint(len(p.pages)) || i >= uint(len(p.pages[page])) {
		p.grow()
	}
	p.pages[page][i] = v
	p.len++
}

func (p *Paged[T]) grow() {
	last := len(p.pages) - 1
	switch {
	case last < 0:
		p.pages = append(p.pages, make([]T, 8))
	case len(p.pages[last]) == pageLen:
		p.pages = append(p.pages, make([]T, pageLen))
	default:
		n := min(2*len(p.pages[last]), pageLen)
		p.pages[last] = Moved(p.pages[last], n)[:n]
	}
}

// Truncate removes all but the first n elements. It does not clear them.
func (p *Paged[T]) Truncate(n int) { p.len = n }

// Trim gives back capacity that is far beyond the list's length plus slack elements.
func (p *Paged[T]) Trim(slack int) {
	keep := p.len + p.len/8 + slack
	if p.Cap() <= 2*keep && p.Cap() <= keep+2*pageLen {
		return
	}
	pages := (keep + pageLen - 1) / pageLen
	clear(p.pages[pages:])
	p.pages = Trimmed(p.pages[:pages])
	if pages <= 1 {
		p.pages = Cloned(p.pages)
	}
	if pages == 1 {
		p.pages[0] = Cloned(p.pages[0][:keep])
	}
}

// Clone returns a copy of the list.
func (p *Paged[T]) Clone() Paged[T] {
	c := Paged[T]{len: p.len}
	for start := 0; start < p.len; start += pageLen {
		c.pages = append(c.pages, Cloned(p.pages[start/pageLen][:min(p.len-start, pageLen)]))
	}
	return c
}
