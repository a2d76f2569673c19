// Preload is a host on package gc that loads its data once, and gives each request a clone
// of that heap. A request may change or fill its clone, and no other sees it.
package main

import (
	"fmt"
	"log"
	"sync"

	"github.com/ptrlang/ptrgc/gc"
)

const (
	tagName      = 1
	requestCells = 100 // what a request may add to the preloaded data
)

// A shop is the preloaded data. Nothing changes it after load, so requests may share it.
type shop struct {
	heap  *gc.Heap
	items gc.Value // an object with a cell for each item, which is a name and a count

	// A handle means the same in every clone, so one Go map serves them all.
	itemsByName map[gc.Value]gc.Value
}

func load(names []string, inStock int) (*shop, error) {
	h, err := gc.New(gc.MaxCells, gc.Config{})
	if err != nil {
		return nil, err
	}
	s := &shop{heap: h, itemsByName: make(map[gc.Value]gc.Value)}
	stack := h.NewStack()
	for _, text := range names {
		name, err := h.Intern([]byte(text), tagName)
		if err != nil {
			return nil, err
		}
		item, err := h.AllocOf(name, gc.Int(inStock))
		if err != nil {
			return nil, err
		}
		stack.Push(item)
		s.itemsByName[name] = item
	}
	s.items, err = h.AllocOf(stack.Window(0)...)
	if err != nil {
		return nil, err
	}
	stack.Release()
	h.Pin(s.items)

	err = h.Collect() // so that there is no garbage to count or to copy
	if err != nil {
		return nil, err
	}
	return s, h.SetLimit(h.Stats().UsedCells + requestCells)
}

// order takes n of an item from the stock of a clone, and returns how many are left there.
func (s *shop) order(text string, n int) (left int64, err error) {
	h, err := s.heap.Clone(gc.Config{})
	if err != nil {
		return 0, err
	}
	defer h.Close()
	h.Pin(s.items) // before the first allocation: a clone starts with no roots

	name, err := h.Intern([]byte(text), tagName)
	if err != nil {
		return 0, err
	}
	item, ok := s.itemsByName[name]
	if !ok {
		return 0, fmt.Errorf("there is no %s", text)
	}
	_, err = h.Alloc(n, item) // the request's own data: a basket, with a cell for each
	if err != nil {
		return 0, err
	}
	left = h.View(item)[1].Int() - int64(n)
	return left, h.Store(item, 1, gc.Int(left))
}

func main() {
	s, err := load([]string{"apple", "pear"}, 1000)
	if err != nil {
		log.Fatal(err)
	}
	requests := []struct {
		name string
		n    int
	}{{"apple", 1}, {"apple", 100}, {"pear", 101}, {"plum", 1}}

	replies := make([]string, len(requests))
	var group sync.WaitGroup
	for i, r := range requests {
		group.Go(func() {
			left, err := s.order(r.name, r.n)
			replies[i] = fmt.Sprintf("%d left", left)
			if err != nil {
				replies[i] = err.Error()
			}
		})
	}
	group.Wait()
	for i, r := range requests {
		fmt.Printf("%d %s: %s\n", r.n, r.name, replies[i])
	}
}
