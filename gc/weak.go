package gc

// A Weak refers to a value without keeping it alive. Unlike a plain handle it
// can never be mistaken for a later object, or for one in another heap. Two
// Weaks are == if they were made from the same handle to the same object.
// The zero Weak refers to the integer 0.
type Weak struct {
	value Value
	token *token
}

// A token stands for one lifetime of one id, by its address. It is not empty,
// since Go may give all empty variables the same address.
type token struct{ _ byte }

// A weakTable maps ids to tokens. It is paged, so that it takes memory only
// near the ids that have one.
type weakTable struct {
	pages []*[weakPageSize]*token
	count int
}

const weakPageSize = 64

// Weak returns a weak reference to v.
func (h *Heap) Weak(v Value) Weak {
	if !v.isHandle() || h.checkHandle(v) != nil {
		return Weak{value: v}
	}
	t, id := &h.weak, v.ID()
	for len(t.pages) <= id/weakPageSize {
		t.pages = append(t.pages, nil)
	}
	page := &t.pages[id/weakPageSize]
	if *page == nil {
		*page = new([weakPageSize]*token)
	}
	slot := t.slot(id)
	if *slot == nil {
		*slot = new(token)
		t.count++
	}
	return Weak{v, *slot}
}

// Strong returns the value that w refers to. It reports false if a collection
// has found that value unreachable, or if w is from another heap.
func (h *Heap) Strong(w Weak) (Value, bool) {
	if !w.value.isHandle() {
		return w.value, true
	}
	if w.token != nil {
		if slot := h.weak.slot(w.value.ID()); slot != nil && *slot == w.token {
			return w.value, true
		}
	}
	return Value{}, false
}

// slot returns where id's token is kept, or nil if its page is missing.
func (t *weakTable) slot(id int) **token {
	if p := id / weakPageSize; p < len(t.pages) && t.pages[p] != nil {
		return &t.pages[p][id%weakPageSize]
	}
	return nil
}

func (t *weakTable) forget(dead []uint32) {
	for _, id := range dead {
		if slot := t.slot(int(id)); slot != nil && *slot != nil {
			*slot = nil
			t.count--
		}
	}
	if t.count == 0 {
		t.pages = nil
	}
}

// trim drops the pages for ids from n up, which must all be free.
func (t *weakTable) trim(n int) {
	t.pages = resized(t.pages, min(len(t.pages), n/weakPageSize+1))
}
